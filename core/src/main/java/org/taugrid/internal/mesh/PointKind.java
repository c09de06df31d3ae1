package org.taugrid.internal.mesh;

/** Where a point stands to the boundary and to its patch. */
public enum PointKind {
    /** An unknown with all its neighbours. */
    REGULAR,
    /** An unknown on a Neumann or Robin boundary. */
    WALL,
    /** An unknown that has a Dirichlet cut between it and a neighbour, or on the neighbour. */
    NEAR_CUT,
    /** On the edge of a patch: its value is interpolated from the parent. */
    EDGE,
    /** On a Dirichlet part of the boundary. */
    FIXED,
    /** On the edge of a Dirichlet cut. */
    ON_CUT,
    /** On the edge of a Dirichlet cut, with a value that depends on the side one comes from. */
    TWO_FACED,
    /** Inside a cut. Next to the domain it holds the nearby boundary value, for want of a better one. */
    OUTSIDE;

    public boolean isUnknown() {
        return this == REGULAR || this == WALL || this == NEAR_CUT;
    }

    /** Returns whether the point holds a value of the solution. */
    public boolean hasValue() {
        return this != TWO_FACED && this != OUTSIDE;
    }
}
