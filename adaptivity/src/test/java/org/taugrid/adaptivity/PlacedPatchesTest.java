package org.taugrid.adaptivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.taugrid.cases.Case;
import org.taugrid.problem.InputException;
import org.taugrid.solution.Leaves;
import org.taugrid.solution.Solution;

/** Patches of every shape, placed by hand, are as accurate as the scheme and count their overlaps once. */
class PlacedPatchesTest {
    private static final String ALIGNED = "patch.a.centre=0.4, 0.6; patch.a.size=0.3; patch.a.levels=2; ";
    private static final String THIN = "patch.b.centre=0.5, 0.5; patch.b.size=0.25, 0.75; patch.b.levels=2, 0; ";
    private static final String CROSSING = "patch.c.centre=0.5, 0.5; patch.c.size=1, 0.25; patch.c.levels=0, 2; ";
    private static final String ROTATED =
            "patch.d.centre=0.5, 0.5; patch.d.size=1.5, 0.375; patch.d.levels=0, 2; patch.d.angle=30; ";
    private static final String QUADRATIC =
            "grid.cells=64; solver.tolerance=1e-11; exact=x*x + 3*x*y + 2*y*y; equation.source=-6; ";

    static Stream<String> patches() {
        return Stream.of(ALIGNED, THIN, THIN + CROSSING, ROTATED, ALIGNED + ROTATED);
    }

    static Stream<String> equations() {
        String u = "exp(y)*cos(4*x)";
        String ux = "(-4*exp(y)*sin(4*x))";
        return Stream.of(
                        "15*" + u,
                        "31*" + u + " - " + ux
                                + "; equation.diffusion.xx=2; equation.diffusion.yy=1; equation.diffusion.xy=0.5",
                        "16*" + u + " + 3*" + ux + "; equation.velocity.x=3; equation.velocity.y=1",
                        "15*" + u + " + (" + u + ")^3 - u^3")
                .flatMap(source -> Stream.of(THIN, ROTATED).map(patch -> patch + "equation.source=" + source));
    }

    @ParameterizedTest
    @MethodSource("patches")
    void aQuadraticIsReproducedAndOverlapsCountOnce(String patches) {
        Trial trial = Trial.solve("poisson", QUADRATIC + patches + "integral.linear=1 + x + 2*y");
        assertThat(trial.error()).isLessThan(1e-8);
        assertThat(trial.solution().integral(trial.task().problem().integrals().get("linear")))
                .isCloseTo(2.5, within(1e-5));
        assertThat(trial.solution().leaves().stream()
                        .mapToDouble(PlacedPatchesTest::area)
                        .sum())
                .isCloseTo(1, within(1e-9));
    }

    @ParameterizedTest
    @MethodSource("equations")
    void theOrderIsTwo(String keys) {
        assertThat(order(keys, 64)).isBetween(1.7, 2.5);
    }

    @Test
    void thinPatchesIn3d() {
        String keys = "domain.z=0, 1; patch.a.centre=0.5, 0.5, 0.5; patch.a.size=0.5; patch.a.levels=0, 0, 1; ";
        assertThat(order(keys, 16)).isBetween(1.7, 2.5);
    }

    @Test
    void noBitDependsOnTheThreads() {
        Case task = Trial.read("poisson", THIN + ROTATED + "grid.cells=256");
        Solution one = Trial.TAUGRID.threads(1).solve(task.problem(), task.settings());
        Solution three = Trial.onThreads(3).solve(task.problem(), task.settings());
        assertThat(three.at(0.47, 0.52)).isEqualTo(one.at(0.47, 0.52));
        assertThat(new Trial(task, three).error()).isEqualTo(new Trial(task, one).error());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            domain.periodic=x                           | periodic
            equation.point-source.well=0.3, 0.3, 1      | point source
            boundary.xmin.type=neumann                  | Neumann or Robin
            domain.cut.notch=x >= 0.5 && y <= 0.5       | a cut along grid lines or a jump
            equation.diffusion=if(x < 0.5, 1, 100)      | a cut along grid lines or a jump
            patch.d.centre=2, 2                         | outside
            patch.d.levels=30                           | memory
            """)
    void whatARotatedPatchCannotHoldIsRefused(String keys, String cause) {
        assertThatThrownBy(() -> Trial.attempt("poisson", ROTATED + "grid.cells=64; " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    private static double order(String keys, int cells) {
        double coarse = Trial.solve("poisson", keys + "; grid.cells=" + cells).error();
        double fine = Trial.solve("poisson", keys + "; grid.cells=" + 2 * cells).error();
        return Math.log(coarse / fine) / Math.log(2);
    }

    private static double area(Leaves leaves) {
        List<double[]> points = new ArrayList<>();
        leaves.forEachPoint((x, y, z, fields) -> points.add(new double[] {x, y}));
        double[] sum = {0};
        leaves.forEachCell(corners -> {
            double[] a = points.get(corners[0]);
            double[] b = points.get(corners[1]);
            double[] c = points.get(corners[3]);
            double[] d = points.get(corners[2]);
            sum[0] += Math.abs((c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0])) / 2;
        });
        return sum[0];
    }
}
