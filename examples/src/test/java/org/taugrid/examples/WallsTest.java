package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.Case;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Surface;
import org.taugrid.solution.Solution;

/** Neumann and Robin conditions on cuts that pass between the grid's lines. Sources and data are derived from the solution. */
class WallsTest {
    private static final Stated WAVE = Stated.of("exact = sin(x + 2*y) + x*y; let.a = 1; let.m = 0;"
            + "let.fx = a*dx(exact) + m*dy(exact); let.fy = m*dx(exact) + a*dy(exact); let.more = 0;"
            + "equation.diffusion = a; equation.source = more - dx(fx) - dy(fy); boundary.value = exact;"
            + "domain.cut.hole = (x - 0.47)^2 + (y - 0.53)^2 < 0.06; boundary.hole.type = neumann;"
            + "boundary.hole.value = nx*fx + ny*fy; solver.tolerance = 1e-11");
    private static final String ROBIN =
            "boundary.hole.type = robin; boundary.hole.coefficient = 7; boundary.hole.value = nx*fx + ny*fy + 7*exact;";
    private static final String TRIANGLE = "domain.cut.hole = polygon(0.21, 0.23, 0.83, 0.37, 0.44, 0.78);";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ROBIN,
                "let.a = 1 + x*y; let.m = 0.4; equation.diffusion.xy = m",
                "equation.velocity.x = 2; equation.reaction = 3; let.more = 2*dx(exact) + 3*exact",
                "let.a = 1 + exact^2; equation.diffusion = 1 + u^2",
                "domain.cut.hole = (x - 0.5)^2 + (y - 0.5)^2 <= 0.0625", // through points of the grid
                "domain.cut.hole = x + 2*y > 2.00001", // slivers of cells
                "exact = sin(2*pi*x)*y^2; domain.periodic = x; domain.cut.hole = y > 0.8 + 0.1*sin(2*pi*x)",
                "discretization = seven-point",
                "domain.coordinates = axisymmetric; exact = cos(x)*exp(y); let.more = -if(x > 0, fx/x, -exp(y))"
            })
    void secondOrder(String keys) {
        assertThat(WAVE.with(keys).fittedOrder(64, 7)).isGreaterThan(1.7);
    }

    /** The error depends on how far the tip reaches into a cell, so it shows no steady order; a lost tip would err by h. */
    @ParameterizedTest
    @ValueSource(ints = {45, 90, 180, 360, 512})
    void aPolygonWithSharpCornersErrsByLessThanTheSquareOfTheMeshSize(int cells) {
        assertThat(WAVE.with(TRIANGLE + ROBIN).cells(cells).maxError()).isLessThan(1.0 / cells / cells);
    }

    @Test
    void secondOrderAroundABall() {
        assertThat(WAVE.with("domain.z = 0, 1; exact = sin(x + 2*y)*cos(z); let.more = exact;"
                                + "domain.cut.hole = (x - 0.47)^2 + (y - 0.53)^2 + (z - 0.51)^2 < 0.08;"
                                + "boundary.hole.value = nx*fx + ny*fy + nz*dz(exact)")
                        .fittedOrder(12, 5))
                .isGreaterThan(1.7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "domain.cut.hole = x + 2*y > 1.9;" + ROBIN})
    void aLinearSolutionIsExact(String keys) {
        assertThat(WAVE.with(keys).with("exact = 1 + 2*x - 3*y").cells(37).maxError())
                .isLessThan(1e-6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"grid.cells = 64, 48", "grid.cells = 100, 70", "grid.cells = 64, 48; adapt.max-points = 120000"})
    void aWallKeepsItsLengthAtCornersAndPatchEdges(String keys) {
        Solution solution = Stated.gallery("heat-sink").with(keys).solve();
        double length = 48 + 2 * Math.hypot(1, 20) + 4 * Math.hypot(1, 16.7);
        assertThat(solution.integral(Expression.of(1), Surface.of("air"))).isCloseTo(length, within(1e-4));
    }

    @Test
    void aPointThatOnlyADiagonalJoinsToAnElectrodeIsLeftOut() {
        // The 4 x 4 grid of full multigrid has one.
        Stated bar = Stated.of(
                "let.s = 0.8*x + 0.6*y; domain.x = -1, 1.3; domain.y = -1, 1.3; domain.cut.low = s < 0; domain.cut.high = s > 1;"
                        + "domain.cut.air = abs(0.8*y - 0.6*x) > 0.15; boundary.air.type = neumann; boundary.high.value = 1; flux.through = high");
        assertThat(bar.cells(32).flux("through")).isCloseTo(0.3, within(0.01));
    }

    @Test
    void theCyclesDoNotGrowWithTheGrid() {
        assertThat(WAVE.cells(512).cold().solve().cycles()).isLessThanOrEqualTo(12);
    }

    @Test
    void threadsChangeNoBit() {
        Case task = WAVE.with(
                        ROBIN
                                + "let.a = if(x + y < 0.77, 50, 1); solver.tolerance =; grid.cells = 32; adapt.max-points = 8000")
                .task();
        double[] values = IntStream.of(1, 3)
                .mapToDouble(count -> Stated.onThreads(count)
                        .solve(task.problem(), task.settings())
                        .at(0.1, 0.2))
                .toArray();
        assertThat(values[1]).isEqualTo(values[0]);
    }

    @Test
    void aWallOfNoThicknessIsRefusedByName() {
        assertThatThrownBy(WAVE.with("domain.cut.hole = y == 0.5 && x >= 0.5")::attempt)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("domain.cut.hole", "thickness");
    }
}
