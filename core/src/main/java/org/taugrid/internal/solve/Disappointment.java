package org.taugrid.internal.solve;

/** A strategy converges badly, and a sturdier one is left to try. */
final class Disappointment extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final boolean wasHard;

    Disappointment(String what, boolean wasHard) {
        super(what, null, false, false);
        this.wasHard = wasHard;
    }
}
