package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.solution.Solution;
import org.taugrid.solution.Status;

/** A case with some keys changed, for tests of whole solves. Keys are given as {@code "key = value; key = value"}. */
record Stated(Case task) {
    static final TauGrid TAUGRID = TauGrid.create();

    /** Returns a TauGrid whose threads share even small grids. */
    static TauGrid onThreads(int count) {
        return TAUGRID.overriding(binder -> binder.bind(Workers.class).toInstance(Workers.eager(count)));
    }

    static Stated gallery(String name) {
        return new Stated(Case.read(Path.of("cases", name + ".properties")));
    }

    static Stated of(String keys) {
        try {
            Path empty = Files.writeString(Files.createTempFile("case", ".properties"), "title = test");
            Case task = Case.read(empty);
            Files.delete(empty);
            return new Stated(task).with(keys);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Stated with(String keys) {
        Case changed = task;
        for (String entry : keys.split(";")) {
            String[] sides = entry.split("=", 2);
            changed = entry.isBlank() ? changed : changed.with(sides[0].strip(), sides[1]);
        }
        return new Stated(changed);
    }

    Stated cells(int count) {
        return with("grid.cells = " + count);
    }

    /** Asks for a residual of 1e-8 from a zero start. */
    Stated cold() {
        return with("solver.start = zero; solver.tolerance = 1e-8");
    }

    Solution attempt() {
        return TAUGRID.solve(task.problem(), task.settings());
    }

    Solution solve() {
        Solution solution = attempt();
        assertThat(solution.status()).as(solution.reason()).isIn(Status.SOLVED, Status.ROUND_OFF);
        return solution;
    }

    double maxError() {
        return solve().error("u", task.exact().get("u")).max();
    }

    double integral(String name) {
        return solve().integral(task.problem().integrals().get(name));
    }

    /** Returns the order of the largest error between some cells and twice as many. */
    double order(int cells) {
        return Math.log(cells(cells).maxError() / cells(2 * cells).maxError()) / Math.log(2);
    }

    /** Returns the mean reduction of the residual from the second cycle on, for as long as it is clear of round-off. */
    double factor() {
        List<Double> all = solve().residuals();
        List<Double> residuals =
                all.stream().filter(residual -> residual > 3e-13 * all.get(0)).toList();
        return Math.pow(residuals.get(residuals.size() - 1) / residuals.get(1), 1.0 / (residuals.size() - 2));
    }

    /** Returns the order that best fits the errors on grids √2 apart, since the error at a cut is irregular. */
    double fittedOrder(int cells, int grids) {
        double moment = 0;
        double spread = 0;
        for (int n = 0; n < grids; n++) {
            double offset = n - (grids - 1) / 2.0;
            moment -= offset
                    * Math.log(cells((int) Math.round(cells * Math.pow(2, n / 2.0)))
                            .maxError());
            spread += offset * offset * Math.log(2) / 2;
        }
        return moment / spread;
    }

    double flux(String name) {
        return solve().flux(task.problem().fluxes().get(name));
    }

    double probe(String name) {
        return solve().at(task.problem().probes().get(name).point())[0];
    }
}
