package org.taugrid.cli.internal.console;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The user's wish to stop early and keep what is finished. */
public final class Interruption {
    /** The shell's status for a program ended by Ctrl-C. */
    private static final int KILLED = 130;

    private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
    private volatile boolean requested;

    /** Work that can be asked to stop. */
    @FunctionalInterface
    public interface Work<T> {
        T run() throws IOException;
    }

    /** Does some work, and runs {@code stop}, perhaps twice, if the request comes before the work ends. */
    public <T> T during(Runnable stop, Work<T> work) throws IOException {
        watchers.add(stop);
        try {
            if (requested) {
                stop.run();
            }
            return work.run();
        } finally {
            watchers.remove(stop);
        }
    }

    public void request() {
        requested = true;
        for (Runnable watcher : watchers) {
            watcher.run();
        }
    }

    public boolean isRequested() {
        return requested;
    }

    /**
     * Makes Ctrl-C and {@code kill} the request. A second signal, or one that nothing watches for, ends the program. A
     * shutdown hook could not hear the second, hence {@code sun.misc.Signal}; by reflection, as a JRE may lack it.
     */
    public void catchSignals(Console console) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> type = Class.forName("sun.misc.SignalHandler");
            Object handler = Proxy.newProxyInstance(
                    Interruption.class.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
                        signalled(console);
                        return null;
                    });
            for (String name : List.of("INT", "TERM")) {
                Object which = signal.getConstructor(String.class).newInstance(name);
                signal.getMethod("handle", signal, type).invoke(null, which, handler);
            }
        } catch (ReflectiveOperationException e) {
            console.warn("this Java cannot catch Ctrl-C, so an interrupted run keeps nothing");
        }
    }

    private void signalled(Console console) {
        if (requested || watchers.isEmpty()) {
            console.close();
            Runtime.getRuntime().halt(KILLED);
        }
        console.line("Stopping, and keeping what is finished. Interrupt again to quit at once.");
        request();
    }
}
