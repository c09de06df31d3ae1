package org.taugrid.plugins.standard.internal.transfer;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Matrix;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/**
 * Gives each residual to the coarse point that the flow would carry it to (Brandt 1981, equation 6.10). The flow is
 * read from the stencil, which leans upstream; along an axis with no flow the residual is shared equally.
 */
public final class Downstream implements Restriction {
    private static final double ROUNDING = 1e-10;

    @Override
    public String name() {
        return "downstream";
    }

    @Override
    public String help() {
        return "each fine residual goes to the coarse point downstream of it";
    }

    @Override
    public int bid(Demand demand) {
        return demand.needsStability() ? 30 : 0;
    }

    @Override
    public Transfer restriction(Coarsening coarsening) {
        Matrix fine = coarsening.fine();
        return (Transfer.Pointwise) (point, dx, dy, dz) ->
                share(fine, point, dx, 0, 0) * share(fine, point, 0, dy, 0) * share(fine, point, 0, 0, dz);
    }

    private static double share(Matrix fine, int point, int dx, int dy, int dz) {
        if (dx + dy + dz == 0) {
            return 1;
        }
        double lean =
                (fine.weight(point, dx, dy, dz) - fine.weight(point, -dx, -dy, -dz)) / fine.weight(point, 0, 0, 0);
        return lean > ROUNDING ? 1 : lean < -ROUNDING ? 0 : 0.5;
    }
}
