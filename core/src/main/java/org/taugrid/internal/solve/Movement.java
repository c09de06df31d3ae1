package org.taugrid.internal.solve;

/** How much each cycle changes the solution. */
interface Movement {
    /** Returns the root mean square of the change since the last call, or since this was made. */
    double measure();

    /** Returns the largest magnitude of the solution last measured. */
    double size();

    /** Returns the spread of the solution last measured. */
    double range();
}
