package org.taugrid.benchmarks.internal;

/** The least that a JVM can run. */
public final class Bare {
    private Bare() {}

    public static void main(String[] all) {}
}
