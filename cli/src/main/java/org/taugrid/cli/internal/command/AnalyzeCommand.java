package org.taugrid.cli.internal.command;

import static org.taugrid.cli.internal.command.StudyOptions.line;
import static org.taugrid.cli.internal.command.StudyOptions.row;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.console.Console;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.internal.analysis.FourierAnalysis;
import org.taugrid.internal.analysis.FrozenProblem;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;
import org.taugrid.settings.Parameter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Predict the cycle's rates by local Fourier analysis.",
        description = "%nFreezes the coefficients at one point, and ignores the boundary.%n",
        sortOptions = false,
        footer = "%nExample: taugrid analyze poisson.properties --set smoother=gauss-seidel")
final class AnalyzeCommand implements Callable<Integer> {
    private static final String AT = "--at";

    private final Session session;

    @Option(names = AT, paramLabel = "X,Y[,Z]", description = "Where to freeze. Default: the domain's centre.")
    @Nullable
    String at;

    @Mixin
    StudyOptions options = new StudyOptions();

    AnalyzeCommand(Session session) {
        this.session = session;
    }

    @Override
    public Integer call() throws IOException {
        Console console = session.console();
        Case task = options.read(console);
        Point point = at == null ? null : point(at, task);
        FourierAnalysis analysis =
                options.study(task, console, subject -> FourierAnalysis.of(new FrozenProblem(subject, point)));
        analysis.warnings().forEach(console::warn);
        List<Double> place = IntStream.range(0, task.problem().domain().dimension())
                .mapToObj(analysis.point()::along)
                .toList();
        List<String> axes = analysis.halvedAxes().stream()
                .map(axis -> "xyz".substring(axis, axis + 1))
                .toList();
        console.print(options.json ? json(analysis, place, axes) : table(task, analysis, place, axes));
        return Taugrid.SOLVED;
    }

    private static Point point(String text, Case task) {
        List<Double> parts = task.settings()
                .with("at", text, AT)
                .read("at", Parameter.numbers("at", "a point"))
                .orElse(List.of());
        int dimension = task.problem().domain().dimension();
        if (parts.size() != dimension) {
            throw new InputException(AT, "give " + dimension + " coordinates, with commas between");
        }
        return new Point(parts.get(0), parts.get(1), dimension == 3 ? parts.get(2) : 0);
    }

    private static String json(FourierAnalysis analysis, List<Double> place, List<String> axes) {
        return new Json()
                .put("hEllipticity", analysis.hEllipticity())
                .put("smoothingFactor", analysis.smoothingFactor())
                .put("smoothingFactorInCycle", analysis.smoothingFactorInCycle())
                .put("amplification", analysis.amplification())
                .put("twoGridFactor", analysis.twoGridFactor())
                .put("at", place)
                .put("halvedAxes", axes)
                .put("warnings", analysis.warnings())
                .put("settings", Json.of(analysis.settings()))
                .toString();
    }

    private static String table(Case task, FourierAnalysis analysis, List<Double> place, List<String> axes) {
        List<String> coordinates =
                place.stream().map(x -> Float.toString(x.floatValue())).toList();
        return StudyOptions.heading(task, analysis.settings())
                + line("frozen at (" + String.join(", ", coordinates) + "), coarsened along " + String.join(", ", axes))
                + row("h-ellipticity", analysis.hEllipticity(), "near 0, no point smoother can work")
                + row("smoothing factor", analysis.smoothingFactor(), "of a single sweep")
                + row("  in the cycle", analysis.smoothingFactorInCycle(), "of each of its sweeps")
                + row("amplification", analysis.amplification(), "above 1, relaxation alone diverges")
                + row("two-grid factor", analysis.twoGridFactor(), "of a cycle that solves the coarse grid exactly");
    }
}
