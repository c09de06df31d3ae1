package org.taugrid.cli.internal.sweep;

import java.util.Map;
import java.util.stream.Collectors;

/**
 * One combination of a sweep.
 *
 * @param folder where its results go, relative to the sweep's
 * @param fingerprint a digest of its keys, its data files, the plugins and the program
 * @param bytes the memory that it needs
 */
public record SweepRun(int index, Map<String, String> varied, String folder, String fingerprint, long bytes) {
    /** Returns its varied keys and their values. */
    public String label() {
        return varied.entrySet().stream()
                .map(entry -> entry.getKey() + " = " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
