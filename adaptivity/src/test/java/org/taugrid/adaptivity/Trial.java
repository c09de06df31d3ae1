package org.taugrid.adaptivity;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.solution.Norms;
import org.taugrid.solution.Solution;
import org.taugrid.solution.Step;

/** A gallery case with some keys changed, given as {@code "key=value; key=value"}, and its solution on square patches. */
record Trial(Case task, Solution solution) {
    static final Path CHECKOUT = Path.of(System.getProperty("taugrid.checkout", ".."));
    static final TauGrid TAUGRID = TauGrid.create();

    /** Returns a TauGrid whose threads share even small grids. */
    static TauGrid onThreads(int count) {
        return TAUGRID.overriding(binder -> binder.bind(Workers.class).toInstance(Workers.eager(count)));
    }

    static final String TAU = "solver.extrapolation=tau";

    static Case read(String name, String keys) {
        List<String> changes = new ArrayList<>(List.of("adapt.patches=square"));
        for (String change : keys.split(";")) {
            if (!change.isBlank()) {
                changes.add(change.strip());
            }
        }
        Case task = Case.read(CHECKOUT.resolve("examples/cases/" + name + ".properties"), changes);
        boolean unbounded = task.settings().text("adapt.tolerance").isPresent()
                && task.settings().text("adapt.max-points").isEmpty();
        return unbounded ? task.with("adapt.max-points", "3e6") : task;
    }

    static Trial attempt(String name, String keys) {
        Case task = read(name, keys);
        return new Trial(task, TAUGRID.solve(task.problem(), task.settings()));
    }

    static Trial solve(String name, String keys) {
        Trial trial = attempt(name, keys);
        assertThat(trial.solution.status().isSuccess())
                .as(trial.solution.reason())
                .isTrue();
        return trial;
    }

    Step last() {
        return solution.steps().get(solution.steps().size() - 1);
    }

    double estimate() {
        return last().estimate().orElseThrow();
    }

    double tolerance() {
        return Double.parseDouble(task.settings().text("adapt.tolerance").orElseThrow());
    }

    String norm() {
        return task.settings().text("adapt.norm").orElse("max");
    }

    /** Returns the true error in the norm that the run controls. */
    double error() {
        Norms norms = solution.error("u", task.exact().get("u"));
        return switch (norm()) {
            case "l1" -> norms.l1();
            case "l2" -> norms.l2();
            default -> norms.max();
        };
    }

    void assertHonest() {
        assertThat(error()).as("the true error").isLessThanOrEqualTo(tolerance());
        assertThat(estimate() / error()).as("estimate over error").isBetween(0.7, 6.0);
    }
}
