package org.taugrid.internal.operator;

/** The iteration cannot go on from where it has got to. The message completes "the solve diverged: …". */
public final class Breakdown extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Breakdown(String message) {
        super(message);
    }
}
