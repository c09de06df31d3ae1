package org.taugrid.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.TauGrid;
import org.taugrid.problem.InputException;
import picocli.CommandLine.Option;

/** The options of every command that solves. */
public final class Options {
    static final String PLUGINS_HELP = "Also load plugins from a jar, or a folder of jars. Repeatable.";

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override or add a key; an empty value removes it. Repeatable.")
    List<String> overrides = new ArrayList<>();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where results go. Default: the input's name with .out, in the current folder.")
    @Nullable
    Path out;

    @Option(names = "--json", description = "Print the result as JSON, and nothing else, on standard output.")
    boolean json;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Default: every core. Results are the same, bit for bit, for any N.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--plugins", paramLabel = "PATH", description = PLUGINS_HELP)
    List<Path> plugins = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public List<Path> plugins() {
        return plugins;
    }

    public int threads() {
        if (threads < 1) {
            throw new InputException("--threads", "must be at least 1, not " + threads);
        }
        return threads;
    }

    TauGrid tauGrid() {
        return TauGrid.withPlugins(plugins).threads(threads());
    }

    Path out(Path input) {
        if (out != null) {
            return out;
        }
        String name = String.valueOf(input.getFileName());
        name = name.replaceFirst("\\.(gz|bz2)$", "");
        int dot = name.lastIndexOf('.');
        return Path.of((dot > 0 ? name.substring(0, dot) : name) + ".out");
    }
}
