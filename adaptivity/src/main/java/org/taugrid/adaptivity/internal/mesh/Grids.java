package org.taugrid.adaptivity.internal.mesh;

/** A plan for the grids of one step. */
@FunctionalInterface
public interface Grids {
    /** Returns a close upper bound on the points held, those of the grids under the root included. */
    double points();
}
