package org.taugrid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.taugrid.cli.internal.command.Taugrid;
import org.taugrid.cli.internal.console.Console;
import org.taugrid.cli.internal.console.Interruption;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.cli.internal.output.Json;

/** One run of the command line, in this process. */
record Invocation(int exit, String out, String err) {
    static final String POISSON = """
            grid.cells = 32
            exact = exp(x) * sin(3*x + 2*y)
            equation.source = exp(x) * (12*sin(3*x + 2*y) - 6*cos(3*x + 2*y))
            boundary.value = exact
            """;
    static final String CORNER = """
            domain.x = -1, 1
            domain.y = -1, 1
            domain.cut.notch = x >= 0 && y <= 0
            grid.cells = 16
            exact = (x^2 + y^2)^(1/3) * sin(2/3 * angle(x, y))
            boundary.value = exact
            """;

    static Invocation of(Object... words) {
        return interruptedAt("\0", words);
    }

    /** Runs a command, and presses Ctrl-C when standard error shows something that matches a pattern. */
    static Invocation interruptedAt(String pattern, Object... words) {
        return run(new Interruption(), pattern, words);
    }

    static Invocation interruptedAtOnce(Object... words) {
        Interruption interruption = new Interruption();
        interruption.request();
        return run(interruption, "\0", words);
    }

    private static Invocation run(Interruption interruption, String pattern, Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream() {
            @Override
            public void flush() {
                if (toString(UTF_8).matches("(?s).*" + pattern + ".*")) {
                    interruption.request();
                }
            }
        };
        Console console = new Console(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), 0);
        String[] args = Stream.of(words).map(Object::toString).toArray(String[]::new);
        int exit = Taugrid.execute(new Session(console, interruption), args);
        return new Invocation(exit, out.toString(UTF_8), err.toString(UTF_8));
    }

    Invocation exits(int status) {
        assertThat(exit).as(err).isEqualTo(status);
        assertThat(err).doesNotContain("\tat ");
        return this;
    }

    Json json() throws IOException {
        Path file = Files.writeString(Files.createTempFile("taugrid", ".json"), out);
        try {
            return Json.read(file);
        } finally {
            Files.delete(file);
        }
    }
}
