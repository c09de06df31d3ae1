package org.taugrid.plugins.standard.internal.transfer;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Transfer;

/** Bilinear or trilinear interpolation. */
public final class Linear implements Prolongation {
    @Override
    public String name() {
        return "linear";
    }

    @Override
    public String help() {
        return "linear interpolation along each axis";
    }

    @Override
    public int bid(Demand demand) {
        return 10;
    }

    @Override
    public Transfer prolongation(Coarsening coarsening) {
        return Transfer.alongEachAxis(1, 0.5);
    }
}
