package org.taugrid.plugins.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.Case;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.solution.Leaves;
import org.taugrid.solution.Solution;

class ViscousFlowTest {
    /** Returns the largest relative miss of Botella and Peyret's three extrema. */
    private static double miss(Solution cavity) {
        return DoubleStream.of(
                        cavity.at(new Point(0.5, 0.1717))[0] / -0.38857,
                        cavity.at(new Point(0.1578, 0.5))[1] / 0.37694,
                        cavity.at(new Point(0.9092, 0.5))[1] / -0.52708)
                .map(ratio -> Math.abs(ratio - 1))
                .max()
                .orElseThrow();
    }

    @Test
    void theCavityHasThePublishedExtrema() {
        Solution cavity = Gallery.solve("cavity", "grid.cells=128", "solver.tolerance=1e-8");
        assertThat(miss(cavity)).isLessThan(0.01);
        assertThat(cavity.cycles()).isLessThan(15);
        assertThat(cavity.warnings()).isEmpty();
        assertThat(cavity.last().unknowns()).isEqualTo(3 * 129 * 129);
        Case energy = Gallery.read("cavity", "integral.mean=p");
        assertThat(cavity.integral(energy.problem().integrals().get("mean"))).isCloseTo(0, within(1e-12));
    }

    @Test
    void patchesGoToTheCornersOfTheLid() {
        Solution cavity = Gallery.solve("cavity-corners");
        assertThat(miss(cavity)).isLessThan(0.01);
        Leaves finest = cavity.leaves().get(cavity.leaves().size() - 1);
        assertThat(cavity.leaves()).hasSizeGreaterThan(2);
        finest.forEachPoint((x, y, z, fields) ->
                assertThat(Math.hypot(Math.min(x, 1 - x), 1 - y)).isLessThan(0.5));
    }

    @Test
    void stokesFlowIsSymmetricAndTheLimitOfSlowFlow() {
        Case task = Gallery.read("cavity", "grid.cells=48", "solver.tolerance=1e-10");
        Solution stokes = Gallery.solve(task.with("equation.density", "0").with("let.reynolds", "1"));
        Solution slow = Gallery.solve(task.with("let.reynolds", "0.001"));
        double[] left = stokes.at(new Point(0.2, 0.7));
        double[] right = stokes.at(new Point(0.8, 0.7));
        assertThat(left).containsExactly(new double[] {right[0], -right[1], -right[2]}, within(1e-6));
        assertThat(slow.at(0.2, 0.7)).isCloseTo(left[0], within(1e-5));
        assertThat(Gallery.factor(stokes)).isLessThan(0.15);
    }

    @Test
    void boundaryRelaxationIsWhatMakesTheCycleFast() {
        Case task =
                Gallery.read("cavity", "grid.cells=32", "equation.density=0", "solver.krylov=none", "solver.cycles=6");
        assertThat(Gallery.factor(Gallery.solve(task))).isLessThan(0.1);
        assertThat(Gallery.factor(Gallery.solve(task.with("solver.boundary-relaxation", "0"))))
                .isGreaterThan(0.3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"32, 128", "64, 16", "512, 16"})
    void cellsMayBeLong(String cells) {
        Solution channel = Gallery.solve(
                "channel", "grid.cells=" + cells, "equation.density=0", "solver.krylov=none", "solver.cycles=6");
        assertThat(Gallery.factor(channel)).isLessThan(0.25);
    }

    @Test
    void theUnitsDoNotMatter() {
        Solution plain = Gallery.solve("cavity", "grid.cells=48", "let.reynolds=100", "solver.tolerance=1e-10");
        Solution water = Gallery.solve(
                "cavity",
                "grid.cells=48",
                "domain.x=0, 1e-3",
                "domain.y=0, 1e-3",
                "equation.density=1000",
                "equation.viscosity=1e-3",
                "boundary.ymax.value.u=0.1",
                "probe.left=",
                "probe.right=",
                "probe.vertical=");
        assertThat(water.at(0.5e-3, 0.5e-3) / 0.1).isCloseTo(plain.at(0.5, 0.5), within(5e-4));
    }

    @Test
    void continuationReachesAFastFlowFromRest() {
        Solution cavity = Gallery.solve("cavity", "grid.cells=24", "let.reynolds=3200");
        assertThat(cavity.at(0.5, 0.1)).isBetween(-0.6, -0.3);
    }

    @Test
    void poiseuilleFlowPassesThroughAnOutflowUndisturbed() {
        Case task = Gallery.read(
                "channel",
                "grid.cells=64, 16",
                "solver.tolerance=1e-12",
                "exact.u=4*y*(1 - y)",
                "exact.v=0",
                "exact.p=3 + (8 - x)*8/50",
                "boundary.xmin.value.u=4*y*(1 - y)",
                "boundary.xmax.value.p=3");
        Solution solution = Gallery.solve(task);
        task.exact()
                .forEach((field, exact) ->
                        assertThat(solution.error(field, exact).max()).isLessThan(1e-8));
    }

    @Test
    void aForceDrivesAPeriodicChannel() {
        Solution solution = Gallery.solve(
                "cavity",
                "grid.cells=32",
                "let.reynolds=10",
                "domain.periodic=x",
                "equation.force.x=0.8",
                "solver.tolerance=1e-11");
        assertThat(solution.at(0.3, 0.25)).isCloseTo(0.25 + 4 * 0.25 * 0.75, within(1e-8));
    }

    @Test
    void couetteFlowIsOfSecondOrderOnARing() {
        Expression exact = Gallery.read("couette").exact().get("u");
        double coarse =
                Gallery.solve("couette", "grid.cells=16, 96").error("u", exact).max();
        double fine =
                Gallery.solve("couette", "grid.cells=32, 192").error("u", exact).max();
        assertThat(coarse / fine).isGreaterThan(3.4);
    }

    @Test
    void theEstimateIsNearTheError() {
        Case task = Gallery.read("kovasznay", "grid.cells=24, 32", "adapt.norm=l2", "adapt.tolerance=2e-3");
        Solution solution = Gallery.solve(task);
        double error = task.exact().entrySet().stream()
                .mapToDouble(exact ->
                        solution.error(exact.getKey(), exact.getValue()).l2())
                .max()
                .orElseThrow();
        assertThat(error).isBetween(solution.last().estimate().orElseThrow() / 3, 2e-3);
    }
}
