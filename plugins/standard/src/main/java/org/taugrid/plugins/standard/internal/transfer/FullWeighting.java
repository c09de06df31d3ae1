package org.taugrid.plugins.standard.internal.transfer;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/** The adjoint of linear interpolation: every fine residual is shared out in full (Guide §4.4). */
public final class FullWeighting implements Restriction {
    @Override
    public String name() {
        return "full-weighting";
    }

    @Override
    public String help() {
        return "the mean of the fine residuals with weights 1/4, 1/2, 1/4 along each axis";
    }

    @Override
    public int bid(Demand demand) {
        return 10;
    }

    @Override
    public Transfer restriction(Coarsening coarsening) {
        return Transfer.alongEachAxis(1, 0.5);
    }
}
