package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.solution.Solution;
import org.taugrid.solution.Status;

/** Runs that τ alone cannot steer, and runs whose coarser solves fail. */
@Timeout(120)
class ProgressTest {
    private static final Stated EXACT_AT_NODES = Stated.of("boundary.value = x; grid.cells = 16");

    @ParameterizedTest
    @ValueSource(strings = {"", "adapt.patches = semi", "domain.z = 0, 1; grid.cells = 8; adapt.patches = semi"})
    void quadratureSteersTheMesh(String keys) {
        Stated stated =
                EXACT_AT_NODES.with("integral.total = exp(5*u); adapt.goal = total; adapt.tolerance = 1e-5;" + keys);
        assertThat(stated.integral("total")).isCloseTo(Math.expm1(5) / 5, within(1e-5));
    }

    /** The scheme is exact for this solution, so τ is zero. */
    @Test
    void aProbeBetweenExactPointsMeetsItsTolerance() {
        Stated stated = EXACT_AT_NODES.with(
                "exact = x^3*y - x*y^3; boundary.value = exact; probe.p = 0.31, 0.77; adapt.goal = p; adapt.tolerance = 1e-9");
        assertThat(stated.solve().at(0.31, 0.77)).isCloseTo(0.31 * 0.77 * (0.31 * 0.31 - 0.77 * 0.77), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "adapt.max-points = 1e4",
                "adapt.max-work = 1e9",
                "adapt.lambda = 1e-9",
                "adapt.max-points = 1e4; adapt.ratio = 2"
            })
    void aRunWithNothingToGainEnds(String keys) {
        assertThat(EXACT_AT_NODES.with(keys).solve().steps()).hasSizeLessThanOrEqualTo(2);
    }

    @Test
    void aToleranceThatNoPlaceServesIsALimit() {
        Solution solution = EXACT_AT_NODES
                .with("equation.source = 1; adapt.weight = 0; adapt.tolerance = 1e-9")
                .attempt();
        assertThat(solution.status()).isEqualTo(Status.LIMIT);
        assertThat(solution.reason()).contains("no place");
    }

    /** A coarser grid takes two cycles to measure its factor, so with one it has not converged. */
    @Test
    void aSolveThatHasNotConvergedGivesNoEstimate() {
        Stated hasty = Stated.of("equation.source = 1; solver.max-cycles = 1; solver.tolerance = 0.9");
        Solution uniform = hasty.solve();
        assertThat(uniform.last().estimate()).isEmpty();
        assertThat(uniform.warnings()).anyMatch(warning -> warning.contains("cannot be estimated"));
        Solution adaptive = hasty.with("adapt.tolerance = 1e-2").attempt();
        assertThat(adaptive.status()).isEqualTo(Status.LIMIT);
        assertThat(adaptive.reason()).contains("cannot be estimated", "solver.max-cycles");
        assertThat(adaptive.last().estimate()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "adapt.tolerance = 1e-3"})
    void aFailedRunGivesNoEstimate(String keys) {
        Solution solution =
                Stated.of("grid.cells = 16; equation.source = 9*exp(u);" + keys).attempt();
        assertThat(solution.status()).isEqualTo(Status.DIVERGED);
        assertThat(solution.last().estimate()).isEmpty();
    }
}
