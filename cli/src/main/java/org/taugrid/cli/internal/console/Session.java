package org.taugrid.cli.internal.console;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** A command's link to its user. */
public record Session(Console console, Interruption interruption) {
    /** The launcher sets this when standard error is a terminal, which Java cannot find out; 0 is an unknown width. */
    private static final String COLUMNS = "taugrid.terminal.columns";

    /** Takes over the standard streams. Whatever a plugin prints goes to standard error, and so spoils no JSON. */
    public static Session ofProcess() {
        Integer width = Integer.getInteger(COLUMNS);
        int columns = width == null ? 0 : width > 0 ? width : 80;
        System.setOut(System.err);
        return new Session(
                new Console(open(FileDescriptor.out), open(FileDescriptor.err), columns), new Interruption());
    }

    private static PrintStream open(FileDescriptor stream) {
        String name = System.getProperty("sun.stderr.encoding", System.getProperty("stderr.encoding", "UTF-8"));
        Charset charset = Charset.isSupported(name) ? Charset.forName(name) : StandardCharsets.UTF_8;
        return new PrintStream(
                new BufferedOutputStream(new FileOutputStream(stream)),
                true,
                charset.equals(StandardCharsets.US_ASCII) ? StandardCharsets.UTF_8 : charset);
    }
}
