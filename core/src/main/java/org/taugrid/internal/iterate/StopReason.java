package org.taugrid.internal.iterate;

import java.util.List;
import java.util.Locale;
import org.taugrid.solution.Status;

/**
 * Why some cycles stopped.
 *
 * @param residuals the residual's norm before the first cycle and after each
 * @param retryEffort if they were too slow and a sturdier strategy is left, the effort at which to plan again; else 0
 */
public record StopReason(Status status, String reason, List<Double> residuals, int retryEffort) {
    public StopReason(Status status, String reason, List<Double> residuals) {
        this(status, reason, residuals, 0);
    }

    public boolean isSuccess() {
        return status.isSuccess();
    }

    public boolean asksForRetry() {
        return retryEffort > 0;
    }

    public StopReason because(Status other, String why) {
        return new StopReason(other, why, residuals);
    }

    /** Formats a figure for a message. */
    public static String figure(double value) {
        return String.format(Locale.ROOT, "%.3g", value);
    }
}
