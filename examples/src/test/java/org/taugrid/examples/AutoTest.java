package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.Case;
import org.taugrid.problem.InputException;
import org.taugrid.solution.Solution;
import org.taugrid.solution.Status;

/** With no solver settings, any scalar problem converges in a few cycles or fails openly. */
class AutoTest {
    private static final Stated SQUARE = Stated.of("equation.source = 1; grid.cells = 128");
    private static final String JUMPS = "equation.diffusion = if(sin(8*pi*x)*sin(8*pi*y) > 0, 1e6, 1)";
    private static final String RING = "equation.source = sin(2*pi*x)*cos(4*pi*y) + sin(2*pi*y); domain.periodic = ";
    private static final String WIND = "discretization = upwind; equation.diffusion = 1e-7; ";

    private static void assertQuick(Stated stated) {
        Solution solution = stated.cold().solve();
        assertThat(solution.cycles()).isLessThanOrEqualTo(12);
        assertThat(solution.warnings()).noneMatch(warning -> warning.contains("began again"));
    }

    @Test
    void poissonStaysOnTheCheapestPath() {
        assertThat(SQUARE.cold().solve().settings())
                .containsEntry("smoother", "red-black")
                .containsEntry("solver.coarse-operator", "rediscretize")
                .containsEntry("solver.krylov", "none");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1e-2, 1e-4, 1e-8})
    void convectionAtAnyAngle(double diffusivity) {
        for (int degrees = 0; degrees < 360; degrees += 55) {
            assertQuick(Stated.gallery("wind")
                    .cells(129)
                    .with("let.degrees = " + degrees + "; let.diffusivity = " + diffusivity));
        }
    }

    @Test
    void recirculationTakesNoLongerOnFinerGrids() {
        Stated cell = Stated.gallery("double-glazing")
                .with("discretization = upwind; let.diffusivity = 1e-8")
                .cold();
        int coarse = cell.cells(128).solve().cycles();
        assertThat(cell.cells(512).solve().cycles()).isLessThanOrEqualTo(Math.min(9, coarse + 2));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "equation.diffusion.xx = 1e-6",
                "equation.diffusion.xx = 1e6; grid.cells = 101",
                "equation.diffusion.xx = 10^(12*x - 6)",
                "equation.diffusion.xy = 0.999",
                "equation.diffusion.xy = -0.999; grid.cells = 127, 90",
                JUMPS,
                JUMPS + "; boundary.type = neumann; equation.source = x - 0.5; grid.cells = 77",
                "grid.cells = 2, 1000",
                "grid.cells = 199, 102",
                "equation.reaction = -900",
                "domain.cut.pin = (x - 0.3)^2 + (y - 0.3)^2 < 0.008^2; boundary.type = neumann; boundary.pin.type = dirichlet",
                RING + "x, y; grid.cells = 101, 65; equation.diffusion.xx = 1e3*(1.1 + sin(2*pi*y))",
                RING + "x, y; grid.cells = 101, 65; equation.diffusion.yy = 1e3*(1.1 + sin(2*pi*y))",
                RING + "y; " + WIND + "equation.velocity.y = 1",
                WIND
                        + "equation.velocity.x = -3*sin(4*pi*x)*cos(3*pi*y); equation.velocity.y = 4*sin(3*pi*y)*cos(4*pi*x); grid.cells = 240",
                "domain.z = 0, 1; grid.cells = 25; equation.diffusion.zz = 1e-4",
                "domain.z = 0, 1; grid.cells = 24; equation.diffusion.zz = 10^(6*x - 3)",
                "domain.z = 0, 1; grid.cells = 24; equation.diffusion = if(x < 0.4 && y + z < 1, 1e5, 1)",
                "domain.z = 0, 1; grid.cells = 24; " + WIND
                        + "equation.velocity.x = 0.5 - z; equation.velocity.z = x - 0.5"
            })
    void hardProblems(String keys) {
        assertQuick(SQUARE.with(keys));
    }

    @Test
    void anisotropyThatTurns() {
        assertQuick(Stated.gallery("fibres"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "boundary.type = neumann",
                "discretization = upwind; equation.velocity.x = 50*a/length; domain.periodic = x, y"
            })
    void unitsChangeNothing(String keys) {
        Stated stated = Stated.of(
                        "domain.x = 0, length; domain.y = 0, length; equation.diffusion = a*if(y < 0.4*length, 100, 1);"
                                + "equation.source = a*size*cos(2*pi*x/length)/length^2; " + keys)
                .cold();
        Solution plain = stated.with("let.length = 1; let.a = 1; let.size = 1").solve();
        Solution scaled = stated.with("let.length = 2^-30; let.a = 2^-70; let.size = 2^-50")
                .solve();
        assertThat(scaled.cycles()).isEqualTo(plain.cycles());
        assertThat(scaled.at(0x1p-33, 0x1p-31) * 0x1p50).isCloseTo(plain.at(0.125, 0.5), within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(strings = {"composite", "double-glazing", "fibres"})
    void threadsChangeNoBit(String name) {
        Case task = Stated.gallery(name).cells(200).task();
        Solution one = Stated.TAUGRID.threads(1).solve(task.problem(), task.settings());
        Solution three = Stated.onThreads(3).solve(task.problem(), task.settings());
        assertThat(three.residuals()).isEqualTo(one.residuals());
    }

    @Test
    void aDisappointingCycleGivesWayToASturdierOne() {
        Solution solution = SQUARE.with(
                        "equation.reaction = if(x < 0.3, 1e7, 0); boundary.type = neumann; grid.cells = 256")
                .cold()
                .solve();
        assertThat(solution.warnings()).anyMatch(warning -> warning.contains("began again"));
        assertThat(solution.settings()).containsEntry("smoother", "illu");
    }

    @Test
    void ignitionIsCheapBelowTheLimitAndFailsOpenlyAbove() {
        Solution steady = Stated.gallery("ignition").solve();
        assertThat(steady.at(0.5, 0.5)).isCloseTo(0.7971091, within(5e-5));
        assertThat(steady.workUnits()).isLessThan(20);
        Solution runaway = Stated.gallery("ignition").with("let.heat = 7").attempt();
        assertThat(runaway.status()).isEqualTo(Status.DIVERGED);
        assertThat(runaway.reason()).contains("no solution");
    }

    @Test
    void aViolentNonlinearityIsDamped() {
        Solution solution = SQUARE.with("equation.source = -1e4*sinh(u); boundary.value = 10")
                .solve();
        assertThat(solution.at(0.5, 0.5)).isCloseTo(0, within(1e-3));
    }

    @Test
    void aRegionWithNoEquationIsRefused() {
        assertThatThrownBy(SQUARE.with("equation.diffusion = x > 0.5")::attempt)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("nothing determines u");
    }

    @Test
    void aMixedTermThatIsNotEllipticIsRefused() {
        assertThatThrownBy(SQUARE.with("equation.diffusion.xy = 2*x")::attempt)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("equation.diffusion.xy", "not elliptic");
    }

    @Test
    void eachPartOfASplitDomainNeedsItsLevelFixed() {
        Stated split = SQUARE.with(
                "domain.cut.gap = abs(x - 0.5) < 0.25; boundary.type = neumann; boundary.xmin.type = dirichlet");
        assertThatThrownBy(split::attempt)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("split", "x = 0.75");
        assertThat(split.with("boundary.xmax.type = robin; boundary.xmax.coefficient = 1")
                        .cold()
                        .solve()
                        .at(1, 0.5))
                .isCloseTo(0.25, within(1e-7));
    }

    @Test
    void aSolutionOfZeroIsReached() {
        assertThat(SQUARE.with("equation.source = 0; solver.start = random")
                        .solve()
                        .at(0.3, 0.3))
                .isCloseTo(0, within(1e-15));
        assertThatThrownBy(SQUARE.with("boundary.type = neumann; solver.start = zero")::attempt)
                .hasMessageContaining("incompatible");
    }

    @Test
    void conjugateGradientsRefuseAnUnsymmetricProblem() {
        assertThatThrownBy(SQUARE.with("equation.velocity.x = 1; solver.krylov = cg")::attempt)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("symmetric");
    }
}
