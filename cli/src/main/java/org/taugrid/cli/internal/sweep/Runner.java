package org.taugrid.cli.internal.sweep;

import java.io.IOException;
import java.nio.file.Path;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.run.Finished;

/** Where the runs of a sweep are solved. */
public interface Runner extends AutoCloseable {
    /** Returns how many calls of {@link #solve} may be under way at once. */
    int slots();

    /** Solves a run, and leaves its files in an empty folder of this machine. */
    Finished solve(SweepRun run, Case task, Path folder) throws IOException, InterruptedException;

    @Override
    default void close() {}
}
