package org.taugrid.plugins.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.taugrid.Solver;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;
import org.taugrid.solution.Solution;

/** What a system has from running on the engine of one equation, on Kovasznay's flow. */
class SharedEngineTest {
    private static double error(String... changes) {
        Case task = Gallery.read("kovasznay", changes);
        return Gallery.solve(task).error("u", task.exact().get("u")).l2();
    }

    @Test
    void extrapolationRaisesTheOrder() {
        String tau = "solver.extrapolation=tau";
        double coarse = error("grid.cells=48, 64", tau);
        double fine = error("grid.cells=96, 128", tau);
        assertThat(Math.log(coarse / fine) / Math.log(2)).isGreaterThan(3);
        assertThat(fine).isLessThan(error("grid.cells=96, 128") / 4);
    }

    /** That takes the flux correction at its edges. */
    @Test
    void aPatchPlacedByHandHalvesTheError() {
        assertThat(error("grid.cells=48, 64", "patch.a.centre=-0.1, 0.4", "patch.a.size=0.6, 1.1", "patch.a.levels=2"))
                .isLessThan(error("grid.cells=48, 64") / 2);
    }

    @Test
    void everyFieldOfAProbeMeetsTheTolerance() {
        Case task = Gallery.read(
                "kovasznay", "grid.cells=24, 32", "probe.a=0.1, 0.3", "adapt.goal=a", "adapt.tolerance=1e-3");
        Solution solution = Gallery.solve(task);
        double[] exact = solution.fields().stream()
                .mapToDouble(field -> task.exact().get(field).evaluator().at(0.1, 0.3, 0, new double[3]))
                .toArray();
        assertThat(solution.steps()).hasSizeGreaterThan(1);
        assertThat(solution.at(new Point(0.1, 0.3))).containsExactly(exact, within(1e-3));
    }

    @Test
    void anIntegralMeetsTheTolerance() {
        Case task = Gallery.read(
                "kovasznay", "grid.cells=24, 32", "integral.a=u^2", "adapt.goal=a", "adapt.tolerance=5e-3");
        double k = 20 - Math.sqrt(400 + 4 * Math.PI * Math.PI);
        assertThat(Gallery.solve(task).integral(task.problem().integrals().get("a")))
                .isCloseTo(3 + (Math.exp(2 * k) - Math.exp(-k)) / (2 * k), within(5e-3));
    }

    @Test
    void newBoundaryValuesGiveWhatANewSolverWould() {
        Case slow = Gallery.read("cavity", "grid.cells=32", "equation.viscosity=1/100");
        Problem fast = slow.with("boundary.ymax.value.u", "2").problem();
        Solver solver = TauGrid.create().solver(slow.problem(), slow.settings());
        solver.solve();
        Point middle = new Point(0.5, 0.5);
        assertThat(solver.boundary("ymax", fast.parts().get("ymax")).solve().at(middle))
                .isEqualTo(TauGrid.create().solve(fast, slow.settings()).at(middle));
    }
}
