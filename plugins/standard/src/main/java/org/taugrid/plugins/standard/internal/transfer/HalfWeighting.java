package org.taugrid.plugins.standard.internal.transfer;

import java.util.stream.IntStream;
import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/** Half the weight at the coarse point, and the other half shared by its neighbours along the halved axes. */
public final class HalfWeighting implements Restriction {
    @Override
    public String name() {
        return "half-weighting";
    }

    @Override
    public String help() {
        return "half the fine residual at the coarse point, and half the mean of its nearest neighbours";
    }

    @Override
    public Transfer restriction(Coarsening coarsening) {
        int halved = (int) IntStream.range(0, coarsening.fine().dimension())
                .filter(coarsening::halves)
                .count();
        double half = (1 << halved) / 2.0;
        return (Transfer.Pointwise) (point, dx, dy, dz) -> switch (Math.abs(dx) + Math.abs(dy) + Math.abs(dz)) {
            case 0 -> half;
            case 1 -> half / (2 * halved);
            default -> 0;
        };
    }
}
