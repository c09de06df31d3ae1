package org.taugrid.adaptivity.internal;

/** A plan for the grids of one step. */
@FunctionalInterface
interface Grids {
    /** Returns a close upper bound on the points held, those of the grids under the root included. */
    double points();
}
