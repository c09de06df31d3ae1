package org.taugrid.solution;

import java.util.Locale;

/** Why a solve stopped. */
public enum Status {
    /** What was asked was reached. */
    SOLVED,
    /** The residual is as small as doubles allow, which is more than the tolerance asked for. */
    ROUND_OFF,
    /** A budget ended, or the solve was cancelled, before the tolerance was met. */
    LIMIT,
    /** The iteration grew without bound or met a value that is not a number. */
    DIVERGED;

    /** Returns whether the solution can be used as the answer. */
    public boolean isSuccess() {
        return this == SOLVED || this == ROUND_OFF;
    }

    /** Returns the name used in results, such as {@code round-off}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
