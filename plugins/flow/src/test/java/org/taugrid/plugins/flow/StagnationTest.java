package org.taugrid.plugins.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.Case;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Solution;

/** Holds euler-pressure to Tables 2 and 3 of Diskin, Thomas and Mineck, and docs/flow.md to what it measures. */
class StagnationTest {
    private static final String BEGIN = "<!-- begin tables -->\n";
    private static final String END = "<!-- end tables -->";
    private static final String FORMAT = "| %.2e | %.2e | %.2f | %.2f | %.2f | %.1f | %.2f |\n";
    private static final String COLUMNS =
            " error | paper | FMG-1 excess | paper | algebraic share | work units | factor |\n";

    /** A case solved by one FV(2,1) cycle on each grid, and to convergence, with a 9 × 9 coarsest grid. */
    private record Pair(Case task, Solution once, Solution converged) {
        static Pair of(String name, String change, int cells) {
            Case task = Gallery.read(name, change, "grid.cells=" + cells, "solver.krylov=none", "solver.coarsest=500");
            return new Pair(
                    task,
                    Gallery.solve(task.with("solver.cycles", "1")),
                    Gallery.solve(task.with("solver.cycles", "6")));
        }

        /** Checks and formats a field's figures, in the maximum norm or as a root mean square over the points. */
        String row(int field, boolean rms, double paper, double paperExcess) {
            Expression.Evaluator exact =
                    task.exact().get(converged.fields().get(field)).evaluator();
            double[] truth = at(converged, (x, y, fields) -> exact.at(x, y, 0, fields));
            double[] limit = at(converged, (x, y, fields) -> fields[field]);
            double[] first = at(once, (x, y, fields) -> fields[field]);
            double error = distance(limit, truth, rms);
            double algebraic = distance(first, limit, rms) / error;
            double excess = Math.abs(distance(first, truth, rms) / error - 1);
            assertThat(error).isLessThan(1.5 * paper);
            assertThat(excess).isLessThan(0.2);
            assertThat(algebraic).isLessThan(0.2);
            assertThat(once.workUnits()).isLessThan(15);
            assertThat(Gallery.factor(converged)).isLessThan(0.13);
            return String.format(
                    Locale.ROOT,
                    FORMAT,
                    error,
                    paper,
                    excess,
                    paperExcess,
                    algebraic,
                    once.workUnits(),
                    Gallery.factor(converged));
        }
    }

    private interface Quantity {
        double at(double x, double y, double[] fields);
    }

    private static double[] at(Solution solution, Quantity quantity) {
        DoubleStream.Builder values = DoubleStream.builder();
        solution.leaves().get(0).forEachPoint((x, y, z, fields) -> values.add(quantity.at(x, y, fields)));
        return values.build().toArray();
    }

    private static double distance(double[] one, double[] other, boolean rms) {
        DoubleStream squares = IntStream.range(0, one.length).mapToDouble(n -> Math.pow(one[n] - other[n], 2));
        return Math.sqrt((rms ? squares.average() : squares.max()).orElseThrow());
    }

    @Test
    void matchesThePapersTables() throws IOException {
        String tables = "| pressure, maximum norm | cells |" + COLUMNS + "| --- ".repeat(9) + "|\n"
                + table2("cylinder, deep", "let.half=pi/36", 32, 0.7303e-5, 0.11)
                + table2("cylinder, deep", "let.half=pi/36", 64, 0.1907e-5, 0.08)
                + table2("cylinder, regular", "let.half=pi/4", 32, 0.1681e-2, 0.01)
                + table2("cylinder, regular", "let.half=pi/4", 64, 0.4274e-3, 0.01)
                + table2("parabola, deep", "let.extent=1.25", 64, 0.9699e-6, 0.07)
                + table2("parabola, deep", "let.extent=1.25", 128, 0.2488e-6, 0.06)
                + table2("parabola, regular", "let.extent=8", 64, 0.3739e-2, 0.02)
                + table2("parabola, regular", "let.extent=8", 128, 0.8978e-3, 0.04)
                + "\n| stretched parabola, root mean square | cells |" + COLUMNS + "| --- ".repeat(9) + "|\n"
                + table3(64, 0.1096e-2, 0.047, 0.1026e-2, 0.043, 0.5279e-3, 0.055)
                + table3(128, 0.2893e-3, 0.056, 0.2851e-3, 0.065, 0.1344e-3, 0.057);
        Path file = Gallery.CHECKOUT.resolve("docs/flow.md");
        String page = Files.readString(file).replace("\r\n", "\n");
        String current = page.substring(0, page.indexOf(BEGIN)) + BEGIN + tables + page.substring(page.indexOf(END));
        if (System.getProperty("taugrid.update") != null) {
            Files.writeString(file, current);
        } else {
            assertThat(page).as("the page gives the command that updates it").isEqualTo(current);
        }
    }

    private static String table2(String flow, String change, int cells, double paper, double paperExcess) {
        Pair pair = Pair.of("stagnation-" + flow.split(",")[0], change, cells);
        return "| " + flow + " | " + cells + "² " + pair.row(2, false, paper, paperExcess);
    }

    private static String table3(int cells, double... paper) {
        Pair pair = Pair.of("stagnation-stretched", "title=stretched", cells);
        StringBuilder rows = new StringBuilder();
        for (int field = 0; field < 3; field++) {
            rows.append("| " + "uvp".charAt(field) + " | " + cells + "² ")
                    .append(pair.row(field, true, paper[2 * field], paper[2 * field + 1]));
        }
        return rows.toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"64, 32", "46, 23"})
    void planeStagnationIsMetExactly(String cells) {
        Case task = Gallery.read("stagnation-plane", "grid.cells=" + cells);
        Solution solution = Gallery.solve(task);
        task.exact()
                .forEach((field, exact) ->
                        assertThat(solution.error(field, exact).max()).isLessThan(1e-9));
    }

    @Test
    void bothDriversLeadToOneSolution() {
        Case task = Gallery.read(
                "stagnation-cylinder", "let.half=pi/36", "grid.cells=32", "solver.krylov=none", "solver.cycles=9");
        Solution dominant = Gallery.solve(task);
        Solution standard = Gallery.solve(task.with("discretization.driver", "S"));
        assertThat(standard.residuals()).isNotEqualTo(dominant.residuals());
        assertThat(Gallery.factor(standard)).isLessThan(0.2);
        Quantity u = (x, y, fields) -> fields[0];
        assertThat(distance(at(standard, u), at(dominant, u), false)).isLessThan(1e-10);
    }
}
