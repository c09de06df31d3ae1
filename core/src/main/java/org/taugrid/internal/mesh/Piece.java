package org.taugrid.internal.mesh;

/** Part of a run: {@code length} points after the first {@code skip}. */
public record Piece(Run run, int skip, int length) {
    public int start() {
        return run.start + skip;
    }

    public long i() {
        return run.i + skip;
    }
}
