package org.taugrid.plugins.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.solution.Solution;

/** The gallery's cases, with some keys changed. */
final class Gallery {
    static final Path CHECKOUT = Path.of(System.getProperty("taugrid.checkout", "../.."));

    private Gallery() {}

    static Case read(String name, String... changes) {
        return Case.read(CHECKOUT.resolve("examples/cases/" + name + ".properties"), List.of(changes));
    }

    static Solution attempt(Case task) {
        return TauGrid.create().solve(task.problem(), task.settings());
    }

    static Solution solve(Case task) {
        Solution solution = attempt(task);
        assertThat(solution.status().isSuccess()).as(solution.reason()).isTrue();
        return solution;
    }

    static Solution solve(String name, String... changes) {
        return solve(read(name, changes));
    }

    /** Returns the mean reduction of the residual in the cycles after the first. */
    static double factor(Solution solution) {
        List<Double> residuals = solution.residuals();
        return Math.pow(residuals.get(solution.cycles()) / residuals.get(1), 1.0 / (solution.cycles() - 1));
    }
}
