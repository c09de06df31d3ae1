package org.taugrid.internal.solve;

import java.util.List;
import java.util.Locale;
import org.taugrid.solution.Status;

/** Why some cycles stopped, and the residual's norm before the first and after each. */
public record StopReason(Status status, String reason, List<Double> residuals) {
    public StopReason because(Status other, String why) {
        return new StopReason(other, why, residuals);
    }

    /** Formats a figure for a message. */
    public static String figure(double value) {
        return String.format(Locale.ROOT, "%.3g", value);
    }
}
