package org.taugrid.adaptivity;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.Case;
import org.taugrid.solution.Solution;

/** How fast the error falls with the points and the work. */
class RatesTest {
    private static double rate(String name, String keys, int points) {
        Trial few = Trial.solve(name, keys + "; adapt.tolerance=; adapt.max-points=" + points);
        Trial many = Trial.solve(name, keys + "; adapt.tolerance=; adapt.max-points=" + 16 * points);
        return Math.log(few.error() / many.error())
                / Math.log((double) many.last().points() / few.last().points());
    }

    @ParameterizedTest
    @ValueSource(strings = {"l-shape", "nist-slit"})
    void aCornerConvergesLikeASmoothProblem(String name) {
        assertThat(rate(name, "", 12_000)).isGreaterThan(0.85);
    }

    @Test
    void extrapolationRaisesTheRateAtACorner() {
        assertThat(rate("l-shape", Trial.TAU, 15_000)).isGreaterThan(1.4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "equation.source=15*exp(y)*cos(4*x) + (exp(y)*cos(4*x))^3 - u^3", "domain.z=0, 1"})
    void extrapolationIsFourthOrder(String keys) {
        int cells = keys.contains("domain.z") ? 32 : 64;
        double coarse = Trial.solve("poisson", keys + ";" + Trial.TAU + "; grid.cells=" + cells)
                .error();
        double fine = Trial.solve("poisson", keys + ";" + Trial.TAU + "; grid.cells=" + 2 * cells)
                .error();
        assertThat(Math.log(coarse / fine) / Math.log(2)).isGreaterThan(3.5);
    }

    @Test
    void fullMultigridReachesTheDiscretizationErrorInTenWorkUnits() {
        Trial once = Trial.solve("poisson", "");
        assertThat(once.solution().workUnits()).isLessThan(10);
        assertThat(once.error())
                .isLessThan(1.5 * Trial.solve("poisson", "solver.cycles=8").error());
    }

    @Test
    void threadsChangeNoBit() {
        Case task = Trial.read("l-shape", "adapt.tolerance=3e-6");
        Solution one = Trial.TAUGRID.threads(1).solve(task.problem(), task.settings());
        Solution three = Trial.onThreads(3).solve(task.problem(), task.settings());
        assertThat(three.residuals()).isEqualTo(one.residuals());
        assertThat(three.error("u", task.exact().get("u")))
                .isEqualTo(one.error("u", task.exact().get("u")));
    }
}
