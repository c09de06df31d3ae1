package org.taugrid.cli.internal.console;

import java.io.PrintStream;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/** Standard output for results, and standard error for the rest. On a terminal the last line shows what is going on. */
public final class Console implements AutoCloseable {
    private static final String CLEAR_LINE = "\r\u001b[K";
    private static final long TICK_MILLIS = 200;

    private final PrintStream out;
    private final PrintStream err;
    private final int columns;
    private final long start = System.nanoTime();
    private @Nullable Timer ticker;
    private String status = "";
    private boolean statusShown;
    private int ticks;

    /** Writes to two streams; {@code columns} is the width of the terminal that {@code err} is, or else 0. */
    public Console(PrintStream out, PrintStream err, int columns) {
        this.out = out;
        this.err = err;
        this.columns = columns;
    }

    public PrintStream out() {
        return out;
    }

    public PrintStream err() {
        return err;
    }

    public boolean isTerminal() {
        return columns > 0;
    }

    /** Prints a result. */
    public synchronized void print(String text) {
        status("");
        out.print(text);
        out.flush();
    }

    /** Prints a line of progress that stays. */
    public synchronized void line(String text) {
        eraseStatus();
        err.println(text);
    }

    public void warn(String warning) {
        line("warning: " + warning);
    }

    /** Says what is going on now, on a terminal only; empty text says nothing. */
    public synchronized void status(String text) {
        status = text;
        if (text.isEmpty()) {
            eraseStatus();
        } else if (isTerminal() && ticker == null) {
            ticker = new Timer("taugrid-progress", true);
            ticker.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            drawStatus();
                        }
                    },
                    TICK_MILLIS,
                    TICK_MILLIS);
        }
    }

    @Override
    public synchronized void close() {
        status("");
        if (ticker != null) {
            ticker.cancel();
        }
    }

    private synchronized void drawStatus() {
        if (!status.isEmpty()) {
            long seconds = (System.nanoTime() - start) / 1_000_000_000;
            String text = "|/-\\".charAt(ticks++ & 3) + " " + Figures.clock(seconds) + "  " + status;
            // A line that wraps could not be erased.
            err.print(CLEAR_LINE + text.substring(0, Math.min(text.length(), columns - 1)));
            err.flush();
            statusShown = true;
        }
    }

    private void eraseStatus() {
        if (statusShown) {
            err.print(CLEAR_LINE);
            err.flush();
            statusShown = false;
        }
    }
}
