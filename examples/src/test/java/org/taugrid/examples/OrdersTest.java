package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.problem.InputException;
import org.taugrid.solution.Solution;

/** Discretizations and boundary conditions have the orders that they claim. */
class OrdersTest {
    /** A wave under A = (2 + x, m; m, 1), b = (1, −2) and c = 3, with its fluxes. */
    private static final Stated WAVE = Stated.of("let.m = 0.6; exact = sin(x + 2*y); let.slope = cos(x + 2*y);"
            + "equation.diffusion.xx = 2 + x; equation.diffusion.xy = m; equation.velocity.x = 1; equation.velocity.y = -2;"
            + "equation.reaction = 3; equation.source = (9 + x + 4*m)*exact - 4*slope; boundary.value = exact;"
            + "let.fx = (2 + x + 2*m)*slope; let.fy = (m + 2)*slope; solver.tolerance = 1e-12");

    private static final String WALLS = "boundary.xmin.type = neumann; boundary.xmin.value = -fx;"
            + "boundary.ymin.type = robin; boundary.ymin.coefficient = 2; boundary.ymin.value = 2*exact - fy;"
            + "boundary.ymax.type = neumann; boundary.ymax.value = fy";

    private static final Stated DRIFT = Stated.of("exact = sin(3*x + 5*y); boundary.value = exact; let.eps = 1e-7;"
            + "equation.diffusion = eps; equation.velocity.x = 1; equation.velocity.y = v;"
            + "equation.source = (3 + 5*v)*cos(3*x + 5*y) + 34*eps*exact; integral.error = abs(u - exact)");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "discretization = seven-point",
                WALLS,
                "domain.cut.disc = (x - 0.45)^2 + (y - 0.55)^2 < 0.07",
                "domain.cut.step = x > 0.5 && y > 0.75; boundary.step.type = neumann; boundary.step.value = if(x - 0.5 < y - 0.75, fx, fy)",
                "boundary.part.where = x == 1 && y > 0.25; boundary.part.type = neumann; boundary.part.value = fx; let.m = -0.6"
            })
    void secondOrder(String keys) {
        assertThat(WAVE.with(keys).order(64)).isGreaterThan(1.75); // h² log h where two walls meet under a mixed term
    }

    @Test
    void upwindIsFirstOrder() {
        assertThat(WAVE.with("discretization = upwind; " + WALLS).order(64)).isCloseTo(1, within(0.1));
    }

    @Test
    void secondOrderOnOddRings() {
        Stated rings = Stated.of("domain.periodic = x, y; exact = sin(2*pi*(x + y)); equation.diffusion.xy = 0.7;"
                + "equation.source = 13.6*pi^2*exact; solver.tolerance = 1e-10");
        assertThat(rings.order(35)).isCloseTo(2, within(0.05));
    }

    @Test
    void secondOrderInABall() {
        Stated ball = Stated.of(
                "domain.z = 0, 1; domain.cut.ball = (x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2 > 0.22;"
                        + "exact = exp(x)*sin(y + z); equation.source = exact; boundary.value = exact; solver.tolerance = 1e-12");
        assertThat(ball.order(20)).isGreaterThan(1.8);
    }

    @Test
    void secondOrderWhenDiffusionDependsOnTheSolution() {
        Stated stated =
                Stated.of("equation.diffusion = exp(u); exact = log(2 + sin(2*x)*exp(y)/2); boundary.value = exact;"
                        + "equation.source = 1.5*sin(2*x)*exp(y); solver.tolerance = 1e-12");
        assertThat(stated.order(32)).isCloseTo(2, within(0.1));
    }

    @Test
    void aJumpOnAGridLineIsExact() {
        Stated layers =
                Stated.of("grid.cells = 50; equation.diffusion = if(y < 0.38, 1e6, 1); solver.tolerance = 1e-15;"
                        + "exact = if(y < 0.38, (y - 0.38)/1e6, y - 0.38); boundary.value = exact");
        assertThat(layers.maxError()).isLessThan(1e-10);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "let.v = 0.6",
                "let.v = -1.3",
                "let.v = 0; boundary.ymin.type = neumann; boundary.ymin.value = -5*eps*cos(3*x)",
                "let.v = 0.6; solver.relax-with = artificial-viscosity"
            })
    void dominantConvectionIsSecondOrder(String keys) {
        Stated stated = DRIFT.with(keys);
        assertThat(stated.cells(64).integral("error") / stated.cells(256).integral("error"))
                .isGreaterThan(12);
    }

    @Test
    void closedStreamlinesKeepTheAccuracyOfCentralDifferences() {
        Stated spin = Stated.of(
                "exact = sin(pi*x)*sin(pi*y); equation.diffusion = 1e-3; equation.source = 2e-3*pi^2*exact;"
                        + "equation.velocity.x = -sin(pi*x)*cos(pi*y); equation.velocity.y = sin(pi*y)*cos(pi*x); grid.cells = 256");
        assertThat(spin.maxError()).isLessThan(5e-5);
    }

    @Test
    void quadratureErrorIsRemovedButADefectIsRefused() {
        Stated floating = Stated.of("boundary.type = neumann; equation.source = exp(x) - (exp(1) - 1) + extra");
        Solution solution = floating.with("let.extra = 0").solve();
        assertThat(solution.integral(floating.with("let.extra = 0; integral.mean = u")
                        .task()
                        .problem()
                        .integrals()
                        .get("mean")))
                .isCloseTo(0, within(1e-10));
        assertThat(solution.at(1, 0.5) - solution.at(0, 0.5)).isCloseTo((3 - Math.E) / 2, within(1e-4));
        assertThatThrownBy(floating.with("let.extra = 0.01")::attempt)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("incompatible", "0.010");
    }
}
