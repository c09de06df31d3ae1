package org.taugrid.testkit;

import static org.junit.jupiter.api.Assertions.fail;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Solution;
import org.taugrid.spi.Discretization;

/**
 * Measures a discretization's order on manufactured solutions, and compares it with {@link Discretization#order}. A
 * scheme for an equation of its own overrides {@link #problems}.
 */
public abstract class DiscretizationContract extends PluginContract {
    private static final String KEY = "discretization";
    private static final double SHORTFALL = 0.3;
    private static final double SURPLUS = 0.7;

    /** The order of the engine's equations at walls and cuts. */
    private static final int BOUNDARY_ORDER = 2;

    /** Tests the discretization of this name. */
    protected DiscretizationContract(String name) {
        super(KEY, KEY, name);
    }

    @Override
    Settings partners() {
        return Settings.empty().with("solver.relax-with", "none");
    }

    @TestFactory
    Stream<DynamicTest> reachesItsOrder() {
        return onEachProblem(problem -> {
            int wanted = ownsOrder(problem.problem()) ? claimed() : Math.min(claimed(), BOUNDARY_ORDER);
            double observed = observedOrder(problem);
            if (!(observed >= wanted - SHORTFALL)) {
                String shown = observed > SHORTFALL ? say("shows order %.1f", observed) : "does not converge";
                fail(say(
                        "%s claims order %d, but %s on '%s'.%s",
                        name, claimed(), shown, problem.name(), explanation(problem)));
            }
        });
    }

    @Test
    void claimsNoLessThanItReaches() {
        List<Manufactured> accepted = problems().stream()
                .filter(problem ->
                        ownsOrder(problem.problem()) && objection(problem).isEmpty())
                .toList();
        if (!accepted.isEmpty()
                && accepted.stream().allMatch(problem -> observedOrder(problem) > claimed() + SURPLUS)) {
            fail(say(
                    "%s claims order %d, but shows more on every problem: %.1f on '%s'. Error estimates rest on order().",
                    name,
                    claimed(),
                    observedOrder(accepted.get(0)),
                    accepted.get(0).name()));
        }
    }

    @Test
    void losesLittleAtTheEdgesOfPatches() {
        Manufactured problem = firstAccepted();
        int cells = dimension(problem) == 2 ? (isSystem() ? 64 : 128) : 32;
        Solution uniform = solve(problem, cells(cells));
        Solution patched = onPatches(
                problem,
                cells(16).with("adapt.max-points", 1.5 * (double) uniform.last().points()));
        if (!(error(problem, patched) <= 30 * error(problem, uniform))) {
            fail(say(
                    "%s has an error of %.3g on patches, but of %.3g on a uniform grid with as many points, on '%s'.",
                    name, error(problem, patched), error(problem, uniform), problem.name()));
        }
    }

    /** Asks a configured instance, since the order may depend on a parameter. */
    private int claimed() {
        return Catalogue.load(List.of())
                .forRun(new RunSettings(settings().with(KEY, name)))
                .named(KEY, Discretization.class)
                .orElseThrow()
                .order();
    }

    /** Returns whether the scheme alone decides the order; a system states its own boundary equations. */
    private boolean ownsOrder(Problem problem) {
        return isSystem()
                || problem.domain().cuts().isEmpty()
                        && Stream.concat(Stream.of(problem.boundary()), problem.parts().values().stream())
                                .allMatch(part ->
                                        part.type().orElse(Boundary.DIRICHLET).equals(Boundary.DIRICHLET));
    }

    private double observedOrder(Manufactured problem) {
        int cells = dimension(problem) == 2 ? 32 : 12;
        return Math.log(errorOn(problem, cells) / errorOn(problem, 2 * cells)) / Math.log(2);
    }

    private double errorOn(Manufactured problem, int cells) {
        Solution solution = attempt(problem, cells(cells).with("solver.tolerance", 1e-13));
        if (!solution.status().isSuccess()) {
            fail("'" + problem.name() + "' is not solved with " + name + ": " + solution.reason() + "."
                    + explanation(problem));
        }
        return error(problem, solution);
    }

    private String explanation(Manufactured problem) {
        int cells = dimension(problem) == 2 ? 256 : 32;
        try {
            // Weights are what the problem's coefficients can be compared with; a residual may mean another equation.
            return isSystem() || entry().plugin() instanceof Discretization.Residual && !Problems.ALL.contains(problem)
                    ? ""
                    : frozen(problem, cells(cells), frozen -> Consistency.judge(problem, frozen, cells));
        } catch (InputException hopeless) {
            return " " + hopeless.getMessage();
        }
    }
}
