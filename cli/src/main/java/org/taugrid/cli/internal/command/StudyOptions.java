package org.taugrid.cli.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.console.Console;
import org.taugrid.cli.internal.console.Figures;
import org.taugrid.cli.internal.run.Cases;
import org.taugrid.internal.analysis.AnalysedProblem;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.problem.InputException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands that study a cycle share. They write no files. */
final class StudyOptions {
    @Parameters(paramLabel = "CASE", description = "A case file, or the result.json of a run.")
    Path file = Path.of("");

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override or add a key; an empty value removes it. Repeatable.")
    List<String> overrides = new ArrayList<>();

    @Option(names = "--json", description = "Print the figures as JSON, and nothing else, on standard output.")
    boolean json;

    @Option(names = "--threads", paramLabel = "N", description = "Default: every core.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--plugins", paramLabel = "PATH", description = Options.PLUGINS_HELP)
    List<Path> plugins = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    Case read(Console console) throws IOException {
        Case task = Cases.read(file, overrides);
        task.warnings().forEach(console::warn);
        return task;
    }

    <T> T study(Case task, Console console, Function<AnalysedProblem, T> analysis) {
        if (threads < 1 || threads > 4096) {
            throw new InputException("--threads", "must be from 1 to 4096, not " + threads);
        }
        console.status("analysing");
        return AnalysedProblem.study(task.problem(), task.settings(), Catalogue.load(plugins), threads, analysis);
    }

    /** Returns lines that say which cycle was studied. */
    static String heading(Case task, Map<String, String> used) {
        String second = used.getOrDefault("solver.relax-with", "none");
        return line(task.title())
                + line(used.get("discretization") + (second.equals("none") ? "" : ", relaxed as " + second) + "; "
                        + used.get("solver.cycle") + "(" + used.get("solver.pre") + "," + used.get("solver.post")
                        + ") with " + used.get("smoother") + ", " + used.get("restriction") + " and "
                        + used.get("prolongation") + "; " + used.get("solver.coarse-operator"));
    }

    static String row(String name, double figure, String meaning) {
        String text = Double.isInfinite(figure)
                ? "unbounded"
                : figure < 1000 ? Figures.fixed(figure, 3) : Figures.scientific(figure);
        return line("  " + Figures.alignLeft(name, 18) + Figures.alignRight(text, 9) + "   " + meaning);
    }

    static String line(String text) {
        return text + System.lineSeparator();
    }
}
