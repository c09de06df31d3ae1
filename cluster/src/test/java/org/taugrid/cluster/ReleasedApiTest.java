package org.taugrid.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.command.Taugrid;
import org.taugrid.cli.internal.console.Console;
import org.taugrid.cli.internal.console.Interruption;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.EquationSystem;

/**
 * Holds the program to what it has released: classes, commands, options, keys and plugins. It lives in this module
 * because that is built after all the others that have any.
 */
class ReleasedApiTest {
    private static final Path CHECKOUT = Path.of(System.getProperty("taugrid.checkout", ".."));
    private static final Path RECORD = CHECKOUT.resolve("cluster/src/test/resources/released/api.txt");
    private static final List<String> MODULES = List.of(
            "core",
            "adaptivity",
            "vector",
            "plugins/standard",
            "plugins/flow",
            "plugins/testkit",
            "examples",
            "cli",
            "cluster");

    /** With {@code -Dtaugrid.release}, what is new joins the record. Nothing ever leaves it. */
    @Test
    void nothingReleasedHasGoneOrChanged() throws Exception {
        SortedSet<String> today = new TreeSet<>();
        for (String module : MODULES) {
            today.addAll(PublicSurface.of(CHECKOUT.resolve(module).resolve("target/classes")));
        }
        addKeysAndPlugins(today);
        addCommands(today);

        SortedSet<String> broken = new TreeSet<>(Files.readAllLines(RECORD));
        broken.removeAll(today);
        assertThat(broken).as("released, and no longer true").isEmpty();
        if (System.getProperty("taugrid.release") != null) {
            Files.write(RECORD, today);
        }
        assertThat(Files.readAllLines(RECORD))
                .contains("org.taugrid.Solver: public void cancel()", "option solve --json", "key grid.cells");
    }

    private static void addKeysAndPlugins(SortedSet<String> lines) {
        Stream.concat(Case.parameters().stream(), TauGrid.parameters().stream())
                .forEach(key -> addParameter("key ", key, lines));
        for (Catalogue.Entry entry : Catalogue.load(List.of()).entries()) {
            String plugin = entry.kind() + " " + entry.name();
            lines.add(plugin);
            entry.parameters().forEach(key -> addParameter(plugin + " takes ", key, lines));
            if (entry.plugin() instanceof EquationSystem system) {
                system.coefficients().forEach(key -> addParameter(plugin + " takes equation.", key, lines));
                system.boundaryTypes().forEach(type -> lines.add(plugin + " has the boundary type " + type.name()));
            }
        }
    }

    private static void addParameter(String prefix, Parameter<?> key, SortedSet<String> lines) {
        lines.add(prefix + key.name());
        if (key.typeText().contains(", ")) {
            Stream.of(key.typeText().split(", | or "))
                    .forEach(choice -> lines.add(prefix + key.name() + " = " + choice));
        }
    }

    private static void addCommands(SortedSet<String> lines) {
        for (String command : matches("(?m)^  ([a-z][a-z-]+)  ", "--help")) {
            lines.add("command " + command);
            matches("(?m)^ +(?:-\\w, )?(--[a-z-]+)", command, "--help")
                    .forEach(option -> lines.add("option " + command + " " + option));
        }
    }

    private static List<String> matches(String pattern, String... words) {
        ByteArrayOutputStream help = new ByteArrayOutputStream();
        Console console = new Console(new PrintStream(help, true, UTF_8), System.err, 0);
        Taugrid.execute(new Session(console, new Interruption()), words);
        return Pattern.compile(pattern)
                .matcher(help.toString(UTF_8))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void anAdditionThatBreaksCallersChangesALine() throws Exception {
        assertThat(PublicSurface.of(org.taugrid.solution.Status.class))
                .anyMatch(line -> line.endsWith("constants [SOLVED, ROUND_OFF, LIMIT, DIVERGED]"));
        assertThat(PublicSurface.of(org.taugrid.solution.Norms.class))
                .anyMatch(line -> line.endsWith("components [max, l2, l1]"));
        assertThat(PublicSurface.of(org.taugrid.spi.Smoother.Relaxation.class))
                .anyMatch(line -> line.endsWith("must implement [sweep()]"));
        assertThat(PublicSurface.of(org.taugrid.spi.Transfer.class)).anyMatch(line -> line.contains(": permits ["));
    }
}
