package org.taugrid.cli.internal.run;

import org.jspecify.annotations.Nullable;
import org.taugrid.cli.internal.output.Json;

/**
 * What came of a solve.
 *
 * @param fault the first thing that went wrong after the solve itself; all else was still written
 */
public record Finished(Json result, @Nullable Throwable fault) {}
