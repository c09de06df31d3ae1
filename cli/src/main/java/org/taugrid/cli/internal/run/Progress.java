package org.taugrid.cli.internal.run;

import org.taugrid.cli.internal.output.Json;

/** Hears how far a run has come. */
public interface Progress {
    Progress NONE = new Progress() {};

    /** Receives a step as {@code result.json} has it. */
    default void stepFinished(Json step) {}

    default void cycleFinished(int cycle, double residual) {}

    default void writing(String file) {}

    /** Returns whether the solve should stop soon. */
    default boolean wantsStop() {
        return false;
    }
}
