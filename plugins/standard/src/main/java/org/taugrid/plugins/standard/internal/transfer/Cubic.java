package org.taugrid.plugins.standard.internal.transfer;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Transfer;

/** Interpolation by the cubic through the four nearest coarse points along each axis. */
public final class Cubic implements Prolongation {
    @Override
    public String name() {
        return "cubic";
    }

    @Override
    public String help() {
        return "cubic interpolation along each axis";
    }

    @Override
    public Transfer prolongation(Coarsening coarsening) {
        return Transfer.alongEachAxis(1, 9.0 / 16, 0, -1.0 / 16);
    }
}
