package org.taugrid.cli.internal.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import org.taugrid.problem.InputException;
import org.taugrid.spi.PluginException;

/** Puts a failure into words. */
public final class Faults {
    private Faults() {}

    /** Returns whether a failure has a cause outside TauGrid, so that a stack trace would tell the user nothing. */
    public static boolean isForeseen(Throwable fault) {
        return fault instanceof InputException
                || fault instanceof PluginException
                || fault instanceof IOException
                || fault instanceof UncheckedIOException
                || fault instanceof OutOfMemoryError;
    }

    public static String describe(Throwable fault) {
        if (fault instanceof UncheckedIOException wrapper && wrapper.getCause() != null) {
            return describe(wrapper.getCause());
        }
        if (fault instanceof OutOfMemoryError) {
            return "out of memory with a heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB; ask for fewer points, or set a larger heap, as with JAVA_OPTS=-Xmx32g";
        }
        String message = fault.getMessage();
        if (fault instanceof AccessDeniedException) {
            return message + ": permission denied";
        }
        if (fault instanceof NoSuchFileException) {
            return message + ": no such file or folder";
        }
        if (fault instanceof FileAlreadyExistsException) {
            return message + ": a file of that name is in the way";
        }
        return message != null && isForeseen(fault) ? message : fault.toString();
    }
}
