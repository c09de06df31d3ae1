package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.solution.Norms;
import org.taugrid.solution.Solution;

class BodyFittedTest {
    private static final Path STRIP =
            Path.of(System.getProperty("taugrid.checkout", ".."), "examples/cases/bent-strip.properties");

    private static Case strip(String changes) {
        return Case.read(STRIP, List.of(changes.split("; ")));
    }

    private static Solution solve(Case task) {
        Solution solution = TauGrid.create().solve(task.problem(), task.settings());
        assertThat(solution.status().isSuccess()).as(solution.reason()).isTrue();
        return solution;
    }

    private static Norms error(Case task) {
        return solve(task).error("u", task.exact().get("u"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "title=as it is",
                "domain.t=-pi/2, 0; domain.map.x=s*cos(0.3*s - t); domain.map.y=s*sin(0.3*s - t)",
                "equation.velocity.x=3; equation.velocity.y=x; equation.reaction=2; equation.source=5*exact + x*exp(x)*cos(y)",
                "equation.diffusion.xy=0.3; equation.source=-0.6*exp(x)*cos(y); boundary.smax.type=dirichlet; boundary.smax.value=exact",
                "equation.source=exact^2 - u^2"
            })
    void everyTermKeepsSecondOrder(String changes) {
        Case task = strip(changes);
        assertThat(error(task.with("grid.cells", "32")).max() / error(task).max())
                .isBetween(3.5, 4.6);
    }

    @Test
    void probesIntegralsNormsAndLeavesAreInThePlane() {
        Solution solution = solve(strip("grid.cells=32"));
        double area = 3 * Math.PI / 4;
        assertThat(solution.at(0.5, 1.2)).isCloseTo(Math.exp(0.5) * Math.sin(1.2), within(2e-3));
        assertThat(solution.at(0.70709, 0.70709)).isCloseTo(Math.exp(0.70711) * Math.sin(0.70711), within(1e-4));
        assertThat(solution.at(0.1, 0.1)).isNaN();
        assertThat(solution.integral(Expression.of(1))).isCloseTo(area, within(1e-9));
        Norms off = solution.error("u", Expression.of((x, y) -> Math.exp(x) * Math.sin(y) + 10));
        assertThat(off.l1()).isCloseTo(10 * area, within(0.01));
        assertThat(off.l2()).isCloseTo(10 * Math.sqrt(area), within(0.01));
        solution.leaves()
                .get(0)
                .forEachPoint((x, y, z, fields) -> assertThat(Math.hypot(x, y)).isBetween(0.999, 2.001));
    }

    @Test
    void aFloatingSolutionOnARingHasZeroMeanInThePlane() {
        Case ring = strip(
                "domain.t=0, 2*pi; domain.periodic=t; grid.cells=16, 128; exact=x^2 + y^2 - 2.5; equation.source=-4;"
                        + " boundary.type=neumann; boundary.value=-2; boundary.smax.type=; boundary.smax.coefficient=; boundary.smax.value=4");
        assertThat(error(ring).max()).isLessThan(2e-3);
    }

    @Test
    void patchesMeetATolerance() {
        assertThat(error(strip("grid.cells=16; adapt.tolerance=3e-4")).max()).isLessThan(3e-4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "domain.s=-1, 2 | folds at s = -1",
                "domain.s=0, 2 | Jacobian vanishes",
                "domain.t=0, 7 | mapped to the same place",
                "domain.map.y=sqrt(t - 1) | domain.map.y: the map has no value",
                "domain.periodic=t | is not periodic",
                "domain.map.x=x | cannot use x",
                "domain.map.y= | needs domain.map.y too",
                "domain.z=0, 1 | which is 2D",
                "boundary.xmin.value=1 | smin, smax, tmin, tmax",
                "probe.hole=0, 0 | outside the domain",
                "equation.source=s | unknown name"
            })
    void wrongInputIsRefusedWithItsPlace(String changes, String words) {
        assertThatThrownBy(() -> solve(strip(changes)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
