package org.taugrid.plugins.standard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.TauGrid;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;

/** Each smoother copes with the problems that it is made for, and point relaxation does not. */
class SmoothersTest {
    private static final TauGrid TAUGRID = TauGrid.create();

    @ParameterizedTest
    @CsvSource({
        "red-black, 1, 0, 0.02, 0.13",
        "gauss-seidel, 1, 0, 0.08, 0.2",
        "jacobi, 1, 0, 0.2, 0.37",
        "red-black, 1000, 0, 0.6, 1",
        "line-x, 1000, 0, 0, 0.2",
        "zebra-x, 1000, 0, 0, 0.12",
        "zebra-x, 0.001, 0, 0.6, 1",
        "line-y, 0.001, 0, 0, 0.2",
        "zebra-y, 0.001, 0, 0, 0.12",
        "alternating-zebra, 1000, 0, 0, 0.1",
        "alternating-zebra, 0.001, 0, 0, 0.1",
        "illu, 1000, 0, 0, 0.06",
        "illu, 0.001, 0, 0, 0.06",
        "illu, 1, 0.999, 0, 0.5"
    })
    void factorOfACycleWithTwoSweeps(String smoother, double alongX, double mixed, double least, double most) {
        Problem problem = Problem.on(Domain.box(0, 1, 0, 1))
                .diffusion(0, 0, Expression.of(alongX))
                .diffusion(0, 1, Expression.of(mixed))
                .build();
        Settings settings = Settings.empty()
                .with("smoother", smoother)
                .with("restriction", "full-weighting")
                .with("prolongation", "linear")
                .with("solver.coarse-operator", "rediscretize")
                .with("solver.krylov", "none")
                .with("solver.pre", "1")
                .with("solver.post", "1")
                .with("solver.start", "random")
                .with("solver.cycles", "10");
        List<Double> residuals = TAUGRID.solve(problem, settings).residuals();
        assertThat(residuals.get(10) / residuals.get(9)).isBetween(least, most);
    }

    /** Lines along x are solved one at a time, and the others in bundles, which a hole splits unevenly. */
    @ParameterizedTest
    @CsvSource({"2, 384, y", "3, 24, y", "3, 24, z"})
    void linesInBundlesDoWhatSingleLinesDo(int dimension, int cells, String axis) {
        List<Double> single = residualsOfLines(dimension, cells, "x", axis);
        List<Double> bundled = residualsOfLines(dimension, cells, axis, "x");
        assertThat(single).hasSizeGreaterThan(2);
        for (int cycle = 0; cycle < single.size(); cycle++) {
            assertThat(bundled.get(cycle) / single.get(cycle)).isCloseTo(1, within(1e-7));
        }
    }

    private static List<Double> residualsOfLines(int dimension, int cells, String along, String across) {
        Domain box = dimension == 2 ? Domain.box(0, 1, 0, 1) : Domain.box(0, 1, 0, 1, 0, 1);
        int first = "xyz".indexOf(along);
        int second = "xyz".indexOf(across);
        Expression hole =
                turned(first, second, (s, t) -> Math.abs(s - 0.375) <= 0.125 && Math.abs(t - 0.625) <= 0.125 ? 1 : 0);
        Problem problem = Problem.on(box.cut("hole", hole))
                .diffusion(turned(first, second, (s, t) -> 1 + 3 * s + t * t))
                .source(Expression.of(1))
                .build();
        Settings settings = Settings.empty()
                .with("grid.cells", Integer.toString(cells))
                .with("smoother", "zebra-" + along)
                .with("solver.krylov", "none")
                .with("solver.start", "zero")
                .with("solver.cycles", "3");
        return TAUGRID.solve(problem, settings).residuals();
    }

    private static Expression turned(int first, int second, Expression.OfXy function) {
        return Expression.of((x, y, z) -> {
            double[] at = {x, y, z};
            return function.at(at[first], at[second]);
        });
    }
}
