package org.taugrid.cli.internal.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taugrid.TauGrid;
import org.taugrid.cases.MatrixMarket;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.cli.internal.output.ResultFolder;
import org.taugrid.cli.internal.run.Cases;
import org.taugrid.cli.internal.run.Results;
import org.taugrid.problem.GridMatrix;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Listener;
import org.taugrid.solution.MatrixSolution;
import org.taugrid.solution.Step;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Solve a 5-, 7- or 9-point system given in Matrix Market files.",
        description =
                "%nWrites x.mtx and result.json; Ctrl-C keeps the last cycle. The keys that --set takes are the solver's.%n",
        sortOptions = false,
        footer = {
            "%nExample: taugrid solve-matrix A.mtx b.mtx --grid 65x65 --set solver.tolerance=1e-10",
            Taugrid.STATUSES
        })
final class SolveMatrixCommand implements Callable<Integer> {
    private static final String ANSWER = "x.mtx";
    private static final Pattern GRID = Pattern.compile("\\s*(\\d{1,9})\\s*[xX×,]\\s*(\\d{1,9})\\s*");

    private final Session session;

    @Parameters(index = "0", paramLabel = "A.mtx", description = "The matrix; it may be compressed with gzip or bzip2.")
    Path matrixFile = Path.of("");

    @Parameters(index = "1", paramLabel = "b.mtx", description = "The right-hand side.")
    Path rhsFile = Path.of("");

    @Option(
            names = "--grid",
            required = true,
            paramLabel = "NXxNY",
            description = "The unknowns along x and along y; x runs fastest in the numbering.")
    String grid = "";

    @Option(names = "--repeat", paramLabel = "RESULT", description = "Take the settings from an earlier result.json.")
    @Nullable
    Path earlier;

    @Mixin
    Options options = new Options();

    SolveMatrixCommand(Session session) {
        this.session = session;
    }

    @Override
    public Integer call() throws IOException {
        Matcher size = GRID.matcher(grid);
        if (!size.matches()) {
            throw new InputException("--grid " + grid, "give the unknowns along x and along y, as in 65x33");
        }
        Settings settings = settings();
        TauGrid tauGrid = options.tauGrid();
        session.console().status("reading " + matrixFile);
        GridMatrix matrix =
                MatrixMarket.readMatrix(matrixFile, Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)));
        double[] rhs = MatrixMarket.readVector(rhsFile, matrix.nx() * matrix.ny());

        Display display = new Display(session.console(), "max");
        Path out = options.out(matrixFile);
        Json result = session.interruption().during(() -> {}, () -> {
            try (ResultFolder folder = ResultFolder.claim(out, List.of(ResultFolder.RESULT, ANSWER))) {
                session.console().status("setting up");
                Json staged = stage(tauGrid.solve(matrix, rhs, settings, cyclesTo(display)), settings, folder);
                folder.commit();
                return staged;
            }
        });
        return display.conclude(result, out, options.json);
    }

    private static Json stage(MatrixSolution solution, Settings settings, ResultFolder folder) throws IOException {
        long start = System.nanoTime();
        MatrixMarket.writeVector(folder.stage(ANSWER), solution.values());
        List<Json> steps = solution.steps().stream().map(Results::of).toList();
        Json result = Results.of(solution, settings, steps)
                .put("seconds", Results.seconds(solution, System.nanoTime() - start));
        Files.writeString(folder.stage(ResultFolder.RESULT), result.toString());
        return result;
    }

    private Settings settings() {
        Settings settings = Settings.empty();
        for (String line : earlier == null ? List.<String>of() : Cases.repeating(earlier)) {
            String[] parts = line.split("=", 2);
            settings = settings.with(parts[0], parts[1], earlier + ": " + parts[0]);
        }
        for (String override : options.overrides) {
            String[] parts = override.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank()) {
                throw new InputException("--set " + override, "expected key=value");
            }
            settings = settings.with(parts[0].strip(), parts[1], "--set " + parts[0].strip());
        }
        return settings;
    }

    private Listener cyclesTo(Display display) {
        return new Listener() {
            @Override
            public void stepFinished(Step step, Approximation approximation) {}

            @Override
            public void cycleFinished(int cycle, double residual) {
                display.cycleFinished(cycle, residual);
            }

            @Override
            public boolean wantsStop() {
                return session.interruption().isRequested();
            }
        };
    }
}
