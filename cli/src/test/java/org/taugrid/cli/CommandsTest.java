package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.MatrixMarket;
import org.taugrid.cli.internal.console.Figures;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.cli.internal.run.Results;

class CommandsTest {
    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void nameTheOutput() {
        out = folder.resolve("my results");
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("case.properties"), text);
    }

    @Test
    void solveWritesItsFilesAndPrintsTheResult() throws IOException {
        Path file = write(Invocation.POISSON + "probe.p = 0.3, 0.4\nintegral.area = 1\n");
        Invocation run = Invocation.of("solve", file, "--out", out, "--json").exits(0);
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder(".taugrid", "result.json", "solution.vtu", "report.html");
        assertThat(out.resolve("result.json")).hasContent(run.out());
        Json result = run.json();
        assertThat(result.names())
                .contains("format", "status", "settings", "points", "unknowns", "levels", "work", "workUnits")
                .contains("cycles", "residuals", "estimate", "error", "steps", "seconds");
        assertThat(result.object("error").object("u").number("max")).isBetween(5e-4, 1.5e-3);
        assertThat(result.object("probes").object("p").number("u"))
                .isCloseTo(Math.exp(0.3) * Math.sin(1.7), within(2e-3));
        assertThat(result.object("integrals").number("area")).isCloseTo(1, within(1e-12));
        assertThat(run.err().lines())
                .hasSize(2 + result.list("steps", Json.class).size());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                Invocation.POISSON,
                Invocation.POISSON + "equation.velocity.x = 300 * y",
                Invocation.POISSON + "smoother = jacobi\ntitle = Run \\#2 in C:\\new",
                Invocation.CORNER + "adapt.max-points = 5000",
                Invocation.CORNER + "adapt.tolerance = 1e-3"
            })
    void aResultIsEnoughToRepeatTheRun(String text) throws IOException {
        Json first = solve(write(text), out);
        assertThat(solve(out.resolve("result.json"), folder.resolve("again"))).hasToString(first.toString());

        Json settings = first.object("settings");
        String lines = settings.names().stream()
                .map(key -> key + " = " + settings.text(key).replace("#", "\\#") + "\n")
                .collect(Collectors.joining());
        assertThat(solve(write(lines), out).put("automatic", null))
                .hasToString(first.put("automatic", null).toString());
    }

    @Test
    void whatWasLeftToTheSolverIsChosenAfreshWhenARepeatIsChanged() throws IOException {
        String change = "equation.diffusion.xx=1e-4";
        Path file = write(Invocation.POISSON);
        solve(file, out);
        Json repeated = solve(out.resolve("result.json"), folder.resolve("again"), "--set", change);
        assertThat(repeated.number("work"))
                .isEqualTo(solve(file, out, "--set", change).number("work"));
    }

    private static Json solve(Path file, Path out, String... more) throws IOException {
        Object[] words = Stream.concat(Stream.of("solve", file, "--out", out, "--json"), Stream.of(more))
                .toArray();
        return Invocation.of(words).exits(0).json().put("seconds", null);
    }

    @ParameterizedTest
    @CsvSource({"'', quad, 1", "'domain.z = 0, 1', hexahedron, 1", "adapt.max-points = 20000, quad, 8"})
    void theCellsOfTheSolutionFileTileTheDomain(String line, String cell, int fewestLevels) throws Exception {
        Invocation.of("solve", write(Invocation.CORNER + line), "--out", out).exits(0);
        String[] found = Tools.python("""
                import sys, meshio, numpy
                mesh = meshio.read(sys.argv[1])
                cells, = mesh.cells
                sides = numpy.ptp(mesh.points[cells.data], axis=1)[:, :2 if cells.type == 'quad' else 3]
                x, y, z = mesh.points.T
                exact = numpy.hypot(x, y) ** (2/3) * numpy.sin(2/3 * (numpy.arctan2(y, x) % (2 * numpy.pi)))
                levels = len(set(mesh.cell_data['level'][0]))
                print(cells.type, sides.prod(axis=1).sum(), abs(mesh.point_data['u'] - exact).max(), levels)
                """, out.resolve("solution.vtu")).split(" ");
        double error = Json.read(out.resolve("result.json"))
                .object("error")
                .object("u")
                .number("max");
        assertThat(found[0]).isEqualTo(cell);
        assertThat(Double.parseDouble(found[1])).isCloseTo(3, within(1e-12));
        assertThat(Double.parseDouble(found[2])).isBetween(0.9 * error, 1.5 * error);
        assertThat(Integer.parseInt(found[3])).isGreaterThanOrEqualTo(fewestLevels);
    }

    @ParameterizedTest
    @CsvSource({
        "grid.cells = 64, Area, 2.5447",
        "adapt.max-points = 20000, Area, 2.5447",
        "'domain.z = -1, 1\ngrid.cells = 32', Volume, 3.0536"
    })
    void cutCellsEndAtACurvedBoundary(String lines, String measure, double size) throws Exception {
        Path file = write("""
                domain.x = -1, 1
                domain.y = -1, 1
                domain.cut.rest = x^2 + y^2 %s >= 0.81
                exact = exp(x) * sin(y)
                boundary.value = exact
                """.formatted(measure.equals("Volume") ? "+ z^2" : "") + lines);
        double error = Results.error(solve(file, out), "max");
        String[] found = Tools.python("""
                import sys, numpy
                from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
                from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
                from vtkmodules.util.numpy_support import vtk_to_numpy as array
                reader, sizes = vtkXMLUnstructuredGridReader(), vtkCellSizeFilter()
                reader.SetFileName(sys.argv[1])
                sizes.SetInputConnection(reader.GetOutputPort())
                sizes.Update()
                grid = sizes.GetOutput()
                x, y, z = array(grid.GetPoints().GetData()).T
                error = array(grid.GetPointData().GetArray('u')) - numpy.exp(x) * numpy.sin(y)
                print(array(grid.GetCellData().GetArray('%s')).sum(), max(x*x + y*y + z*z), abs(error).max())
                """.formatted(measure), out.resolve("solution.vtu"))
                .split(" ");
        assertThat(Double.parseDouble(found[0])).isCloseTo(size, within(0.005 * size));
        assertThat(Double.parseDouble(found[1])).isCloseTo(0.81, within(1e-6));
        assertThat(Double.parseDouble(found[2])).isLessThan(1.5 * error);
    }

    @Test
    void theErrorIsTheLastStepsEvenIfTheSolveBeganAgain() throws IOException {
        Path file = write(Invocation.POISSON + "equation.diffusion = exp(u)\noutput.files = none");
        Invocation run = Invocation.of("solve", file, "--set", "grid.cells=128", "--out", out, "--json");
        String shown = Figures.scientific(Results.error(run.json(), "max"));
        assertThat(run.err().lines().filter(line -> line.startsWith(" ")))
                .last(STRING)
                .endsWith(shown);
    }

    @Test
    void aTrueSolutionWithoutValuesIsNamedAndTheResultKept() throws IOException {
        Path file = write("grid.cells = 8\nexact = sqrt(x - 0.5)");
        assertThat(Invocation.of("solve", file, "--out", out).exits(2).err()).contains(":2: exact", "no value at");
        assertThat(out.resolve("solution.vtu")).isNotEmptyFile();
        Invocation.of("solve", file, "--out", out, "--set", "domain.cut.left=x <= 0.5")
                .exits(0);
    }

    @Test
    void aRunThatFallsShortStillWritesItsResults() throws IOException {
        Path file = write(Invocation.POISSON + "solver.start = zero\nsolver.tolerance = 1e-10\nsolver.max-cycles = 2");
        assertThat(Invocation.of("solve", file, "--out", out).exits(3).err()).contains("not solved: limit");
        assertThat(Json.read(out.resolve("result.json")).text("status")).isEqualTo("limit");
        assertThat(out.resolve("solution.vtu")).isNotEmptyFile();
    }

    @Test
    void anInterruptionKeepsTheLastFinishedStep() throws IOException {
        Path file = write(Invocation.CORNER + "adapt.max-points = 3000000");
        Json result = Invocation.interruptedAt("max error(\\R.+){3}\\R", "solve", file, "--out", out, "--json")
                .exits(3)
                .json();
        assertThat(result.text("status")).isEqualTo("limit");
        assertThat(result.number("points")).isLessThan(1e6);
        assertThat(result.object("error").object("u").number("max")).isLessThan(0.05);
        assertThat(out.resolve("report.html")).isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource({
        "--set, smoother=redblak, red-black",
        "--set, nonsense, key=value",
        "--set, equation.source=sqrt(x - 0.5), equation.source",
        "--threads, 0, --threads",
        "--threads, many, --threads",
        "--plugins, absent.jar, absent.jar",
        "--jsn, --json, --jsn"
    })
    void wrongInputIsNamedAndWritesNothing(String option, String value, String named) throws IOException {
        Invocation run = Invocation.of("solve", write(Invocation.POISSON), "--out", out, option, value);
        assertThat(run.exits(2).err()).contains(named);
        assertThat(run.out()).isEmpty();
        assertThat(out).doesNotExist();
    }

    @Test
    void solvesAMatrix() throws IOException {
        // Five points on a 9 × 7 grid, stored as symmetric, with the row sums as the right-hand side.
        StringBuilder entries = new StringBuilder();
        double[] rhs = new double[63];
        for (int n = 0; n < 63; n++) {
            entries.append((n + 1) + " " + (n + 1) + " 4\n");
            rhs[n] += 4;
            for (int neighbour : List.of(n % 9 > 0 ? n - 1 : -1, n - 9)) {
                if (neighbour >= 0) {
                    entries.append((n + 1) + " " + (neighbour + 1) + " -1\n");
                    rhs[n]--;
                    rhs[neighbour]--;
                }
            }
        }
        Path a = Files.writeString(
                folder.resolve("A.mtx"), "%%MatrixMarket matrix coordinate real symmetric\n63 63 173\n" + entries);
        Path b = folder.resolve("b.mtx");
        MatrixMarket.writeVector(b, rhs);
        Invocation.of("solve-matrix", a, b, "--grid", "9x7", "--set", "solver.tolerance=1e-12", "--out", out)
                .exits(0);
        assertThat(MatrixMarket.readVector(out.resolve("x.mtx"), 63)).containsOnly(new double[] {1}, within(1e-10));
        Path stopped = folder.resolve("stopped");
        Invocation.interruptedAtOnce(
                        "solve-matrix", a, b, "--grid", "9x7", "--set", "solver.coarsest=1", "--out", stopped)
                .exits(3);
        assertThat(MatrixMarket.readVector(stopped.resolve("x.mtx"), 63)).containsOnly(new double[] {1}, within(0.5));
        assertThat(stopped.resolve(".taugrid-partial")).doesNotExist();
        Path again = folder.resolve("again");
        Invocation.of("solve-matrix", a, b, "--grid", "9x7", "--repeat", out.resolve("result.json"), "--out", again)
                .exits(0);
        assertThat(again.resolve("x.mtx")).hasSameBinaryContentAs(out.resolve("x.mtx"));
        assertThat(Json.read(out.resolve("result.json")).object("settings").names())
                .doesNotContain("grid.cells", "adapt.norm");
        assertThat(Invocation.of("solve-matrix", a, b, "--grid", "63").exits(2).err())
                .contains("--grid");
    }

    @Test
    void helpAndListings() {
        assertThat(Invocation.of("--help").exits(0).out()).contains("solve-matrix", "Exit status");
        assertThat(Invocation.of("sweep", "--help").exits(0).out()).contains("--jobs", "--set");
        assertThat(Invocation.of("--version").exits(0).out()).startsWith("TauGrid ");
        assertThat(Invocation.of("plugins").exits(0).out()).contains("smoother", "jacobi", ".weight");
        assertThat(Invocation.of().exits(2).err()).contains("Commands:");
        assertThat(Invocation.of("slove").exits(2).err()).contains("solve");
    }
}
