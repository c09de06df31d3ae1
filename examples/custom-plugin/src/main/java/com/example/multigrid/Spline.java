package com.example.multigrid;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/** Subdivision of cubic B-splines, and its transpose. It is of second order like linear interpolation, but smoother. */
public final class Spline implements Prolongation, Restriction {
    @Override
    public String name() {
        return "spline";
    }

    @Override
    public String help() {
        return "the weights of cubic B-spline subdivision";
    }

    @Override
    public Transfer prolongation(Coarsening coarsening) {
        return Transfer.alongEachAxis(6.0 / 8, 4.0 / 8, 1.0 / 8);
    }

    @Override
    public Transfer restriction(Coarsening coarsening) {
        return prolongation(coarsening);
    }
}
