package org.taugrid.solution;

import java.util.List;
import java.util.Map;

/** How a solve went. Implemented by the engine alone. */
public interface Outcome {
    /** Returns why it stopped. */
    Status status();

    /** Returns a sentence on why it stopped. */
    String reason();

    /** Returns what the user should know besides. */
    List<String> warnings();

    /** Returns every solver key as it was used, with defaults and {@code auto} choices resolved. */
    Map<String, String> settings();

    /** Returns the figures after each λ or level of full multigrid; there is at least one. */
    List<Step> steps();

    /** Returns the figures at the end. */
    default Step last() {
        return steps().get(steps().size() - 1);
    }

    /** Returns the work over the points that no finer grid covers. */
    double workUnits();

    /** Returns the residual's 2-norm before the first cycle on the final grids and after each. */
    List<Double> residuals();

    /** Returns the number of cycles on the final grids. */
    default int cycles() {
        return Math.max(0, residuals().size() - 1);
    }

    /** Returns the wall time spent before the first cycle. */
    double setupSeconds();

    /** Returns the wall time of the rest, less that spent in the listener. */
    double solveSeconds();
}
