package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.Solver;
import org.taugrid.cases.Formulas;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;
import org.taugrid.problem.Surface;
import org.taugrid.solution.Measurement;
import org.taugrid.solution.Solution;

class ErrorBarsOfSolutionsTest {
    private static final Stated WAVE =
            Stated.of("exact = exp(x)*sin(2*y); equation.source = 3*exact; boundary.value = exact;"
                    + "probe.p = 0.31, 0.57; integral.total = u; integral.tiny = 1e-6*u*x; flux.bottom = ymin");
    private static final double AT_PROBE = Math.exp(0.31) * Math.sin(1.14);
    private static final double TOTAL = (Math.E - 1) * (1 - Math.cos(2)) / 2;
    private static final double TINY = 1e-6 * (1 - Math.cos(2)) / 2;
    private static final double BOTTOM = -2 * (Math.E - 1);
    private static final Expression U = Formulas.of("u");

    private static void assertCovers(Measurement measured, double truth, double most) {
        assertThat(measured.error().orElseThrow() / Math.abs(measured.value() - truth))
                .as("%s for %s", measured, truth)
                .isBetween(1.0, most);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "grid.cells = 100", "solver.tolerance = 1e-11", "adapt.max-points = 30000"})
    void everyNumberHasABarThatCoversItsError(String keys) {
        Solution solution = WAVE.with(keys).solve();
        assertCovers(solution.measure(each -> each.at(0.31, 0.57)), AT_PROBE, 10);
        assertCovers(solution.measure(each -> each.integral(U)), TOTAL, 10);
        assertCovers(solution.measure(each -> each.flux(Surface.of("ymin"))), BOTTOM, 10);
        assertThat(solution.estimate("u")).isEqualTo(solution.last().estimate());
        assertThat(solution.singularity("u")).isEmpty();
    }

    @Test
    void aSolveWithNoTwinsHasNone() {
        Solution solution = WAVE.cold().solve();
        assertThat(solution.measure(each -> each.integral(U)).error()).isEmpty();
        assertThat(solution.estimate("u")).isEmpty();
    }

    @Test
    void barsOutliveTheSolversNextSolve() {
        Solver solver = Stated.TAUGRID.solver(WAVE.task().problem(), WAVE.task().settings());
        Solution first = solver.solve();
        Measurement before = first.measure(each -> each.integral(U));
        solver.source(Expression.of(100)).solve();
        assertThat(first.measure(each -> each.integral(U))).isEqualTo(before);
    }

    @Test
    void aJumpInTheBoundaryValuesIsLocatedAndLeftOutOfTheFieldsError() {
        Solution solution =
                Stated.of("exact = atan2(y, x); boundary.value = exact").solve();
        Point place = solution.singularity("u").orElseThrow();
        assertThat(Math.hypot(place.x(), place.y())).isLessThan(0.1);
        assertThat(solution.estimate("u").orElseThrow()
                        / solution.error("u", Formulas.of("atan2(y, x)")).l1())
                .isBetween(0.7, 10.0);
    }

    @Test
    void severalGoalsEachMeetTheTolerance() {
        Solution solution = WAVE.with("grid.cells = 16; adapt.goal = p, total, bottom; adapt.tolerance = 1e-5")
                .solve();
        assertThat(solution.at(0.31, 0.57)).isCloseTo(AT_PROBE, within(1e-5));
        assertThat(solution.integral(U)).isCloseTo(TOTAL, within(1e-5));
        assertThat(solution.flux(Surface.of("ymin"))).isCloseTo(BOTTOM, within(1e-5));
    }

    @Test
    void aRelativeToleranceHoldsForGoalsOfAnySize() {
        Stated both = WAVE.with("grid.cells = 16; adapt.goal = p, tiny; adapt.relative-tolerance = 1e-6");
        Solution solution = both.solve();
        assertThat(solution.at(0.31, 0.57) / AT_PROBE).isCloseTo(1, within(1e-6));
        assertThat(solution.integral(both.task().problem().integrals().get("tiny")) / TINY)
                .isCloseTo(1, within(1e-6));
    }

    @Test
    void aRelativeToleranceDoesNotDependOnTheUnits() {
        Stated relative = WAVE.with("grid.cells = 16; adapt.relative-tolerance = 1e-5");
        Stated scaled = relative.with("exact = 1024*exp(x)*sin(2*y)");
        assertThat(scaled.solve().last().points())
                .isEqualTo(relative.solve().last().points());
        assertThat(scaled.maxError()).isLessThan(1e-5 * 1024 * Math.E);
    }

    @Test
    void ofTwoTolerancesEitherIsEnough() {
        Stated loose = WAVE.with("grid.cells = 16; adapt.tolerance = 1e-4");
        assertThat(loose.with("adapt.relative-tolerance = 1e-12").solve().last().points())
                .isEqualTo(loose.solve().last().points());
    }

    @Test
    void aGoalThatIsNoneIsRefusedByName() {
        assertThatThrownBy(WAVE.with("adapt.goal = p, totl; adapt.tolerance = 1e-3")::attempt)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("adapt.goal", "'totl'", "total");
    }
}
