package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.solution.Solution;

class FluxesTest {
    /** The flux of this through a curve is the rise of eˣ sin y along it. */
    private static final Stated HARMONIC =
            Stated.of("boundary.value = exp(x)*cos(y); flux.left = xmin; solver.tolerance = 1e-12");

    private static final Stated PIPE = Stated.of(
            "domain.x = -1.1, 1.1; domain.y = -1.1, 1.1; let.r = sqrt((x - 0.013)^2 + y^2);"
                    + "domain.cut.in = r < 0.3; domain.cut.out = r > 1; boundary.in.value = 1; flux.out = out; solver.tolerance = 1e-10");

    @ParameterizedTest
    @ValueSource(ints = {32, 64, 128})
    void secondOrderWhereDirichletPartsMeet(int cells) {
        double square = 1.0 / cells / cells;
        assertThat(HARMONIC.cells(cells).flux("left")).isCloseTo(-Math.sin(1), within(square));
        assertThat(HARMONIC.with("domain.cut.top = x + 2*y >= 1.513")
                        .cells(cells)
                        .flux("left"))
                .isCloseTo(-Math.sin(0.7565), within(3 * square));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 200, 1e6})
    void theFluxThroughARobinWallDoesNotSufferFromItsCoefficient(double coefficient) {
        Stated pipe = PIPE.with("boundary.out.type = robin; boundary.out.coefficient = " + coefficient);
        assertThat(pipe.flux("out") * (Math.log(1 / 0.3) + 1 / coefficient)).isCloseTo(-2 * Math.PI, within(2e-3));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary.out.value = if(abs(angle(x - 0.013, y) - 1) < 0.01, 5, 0)                           | 0.1
            boundary.heater.where = r > 0.9 && abs(angle(x - 0.013, y) - 1) < 0.5; boundary.heater.value = 5 | 5
            interface.sheet.around = y < 0.4321; interface.sheet.source = if(x > 0.2 && x < 0.5123, 2, 0)  | 0.6246
            """)
    void dataThatJumpAlongASurfaceKeepTheirTotal(String keys, double total) {
        assertThat(PIPE.with("boundary.out.type = neumann; flux.in = in;" + keys)
                                .flux("in")
                        / total)
                .isCloseTo(-1, within(1e-4));
    }

    @Test
    void aRadiatingWallConvergesAndGivesOffTheSource() {
        Stated disc = PIPE.with("domain.cut.in =; boundary.in.value =; equation.source = 4; initial = 1;"
                + "boundary.out.type = neumann; boundary.out.value = -2*u^4");
        assertThat(disc.flux("out")).isCloseTo(-4 * Math.PI, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "equation.diffusion = if(r < 0.302, 1e-3, 1)",
                "interface.gap.around = r < 0.302; interface.gap.resistance = 2"
            })
    void aUniformGridSaysThatItMissesACoatingOnACut(String keys) {
        assertThat(PIPE.with(keys).solve().warnings()).anyMatch(warning -> warning.contains("a layer on a cut"));
    }

    @Test
    void anAdaptiveRunResolvesThatCoating() {
        Stated coated =
                PIPE.with("equation.diffusion = if(r < 0.31, 0.01, 1); solver.tolerance =; adapt.max-points = 100000");
        assertThat(coated.flux("out") * (100 * Math.log(0.31 / 0.3) - Math.log(0.31)))
                .isCloseTo(-2 * Math.PI, within(0.01));
    }

    @Test
    void aPlateThinnerThanTheCellsHasTheFluxOfBothFaces() {
        Stated plate = Stated.of(
                "domain.cut.plate = abs(y - 0.503) <= 0.002; boundary.plate.value = 1; flux.plate = plate;"
                        + "exact = if(y < 0.503, y/0.501, (1 - y)/0.495); boundary.value = exact; solver.tolerance = 1e-12");
        assertThat(plate.flux("plate")).isCloseTo(1 / 0.501 + 1 / 0.495, within(1e-6));
        assertThat(plate.solve().at(0.31, 0.5005)).isCloseTo(0.5005 / 0.501, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "adapt.max-points = 30000; solver.tolerance ="})
    void allFluxesBalanceTheSource(String keys) {
        Stated all = HARMONIC.with(
                "domain.cut.pipe = (x - 0.6)^2 + (y - 0.45)^2 < 0.03; boundary.pipe.value = 0; equation.source = 2;"
                        + "equation.diffusion = if(x + y < 0.5, 10, 1); boundary.ymax.type = robin; boundary.ymax.coefficient = 2;"
                        + "flux.pipe = pipe; flux.rest = xmax, ymin, ymax;" + keys);
        Solution solution = all.solve();
        assertThat(all.task().problem().fluxes().values().stream()
                        .mapToDouble(solution::flux)
                        .sum())
                .isCloseTo(-2 * solution.integral(Expression.of(1)), within(1e-9));
    }

    @Test
    void aFluxBetweenAHotAndAColdSideIsReportedAsInfinite() {
        assertThat(Stated.of("boundary.xmin.value = 1; flux.hot = xmin").solve().warnings())
                .anyMatch(warning -> warning.contains("flux.hot") && warning.contains("does not converge"));
        assertThat(HARMONIC.solve().warnings()).isEmpty();
    }

    @Test
    void soIsADerivativeAtACorner() {
        assertThat(Stated.gallery("l-shape")
                        .with("adapt.tolerance =; grid.cells = 64; probe.tip = 0, 0; probe.tip.of = dx(u)")
                        .solve()
                        .warnings())
                .anyMatch(warning -> warning.contains("probe.tip.of") && warning.contains("does not converge"));
    }

    @Test
    void theChargeOfASphericalCapacitorMeetsItsTolerance() {
        Stated spheres = Stated.of("domain.coordinates = axisymmetric; domain.x = 0, 1.1; domain.y = -1.1, 1.1;"
                + "domain.cut.core = x^2 + y^2 <= 0.04; domain.cut.shell = x^2 + y^2 >= 1; boundary.core.value = 1;"
                + "flux.charge = core; adapt.goal = charge; adapt.tolerance = 1e-3");
        assertThat(spheres.flux("charge")).isCloseTo(Math.PI, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            adapt.patches = rotated; adapt.tolerance = 1e-3 | rotated patches cannot be combined with
            flux.left = nowhere                             | none of the boundary parts
            """)
    void whatCannotBeHadIsRefusedByName(String keys, String cause) {
        assertThatThrownBy(() -> HARMONIC.with(keys).attempt())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
