package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.Case;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;

/** Jumps, interfaces and thin parts on uniform grids. */
class MaterialsTest {
    /** A rod of conductivity k, with a contact resistance r, in a uniform field. */
    private static final Stated ROD = Stated.of("let.k = 5; let.r = 0; let.d2 = (x - 0.47)^2 + (y - 0.52)^2;"
            + "let.within = 2/(1 + k + r*k/0.25); equation.diffusion = if(d2 < 0.0625, k, 1); boundary.value = exact;"
            + "exact = (x - 0.47)*if(d2 < 0.0625, within, 1 + (1 - k*within)*0.0625/d2); solver.tolerance = 1e-11");

    private static final String CONTACT = "interface.skin.around = d2 < 0.0625; interface.skin.resistance = r";

    /** Heat passes along x. */
    private static final Stated BAR = Stated.of("boundary.type = neumann; boundary.xmin.type = dirichlet;"
            + "boundary.xmax.type = dirichlet; boundary.xmax.value = 1; flux.through = xmax; solver.tolerance = 1e-11");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "let.k = 1e-4",
                "let.k = 1e4",
                "let.r = 0.2;" + CONTACT,
                "let.r = 0.2; let.k = 1e3;" + CONTACT
            })
    void aRodIsOfSecondOrder(String keys) {
        assertThat(ROD.with(keys).fittedOrder(32, 7)).isGreaterThan(1.6);
    }

    @Test
    void aLambdaIsFittedAsAFormulaIs() {
        Case task = ROD.cells(128).task();
        Problem problem = task.problem().toBuilder()
                .diffusion(Expression.of((x, y) -> Math.hypot(x - 0.47, y - 0.52) < 0.25 ? 5 : 1))
                .build();
        assertThat(Stated.TAUGRID
                        .solve(problem, task.settings())
                        .error("u", task.exact().get("u"))
                        .max())
                .isLessThan(1.5 * ROD.cells(128).maxError());
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-5", "3", "1e5"})
    void aSolutionThatIsLinearOnEitherSideIsExact(String contrast) {
        assertThat(Stated.of(
                                "let.s = 0.8*x + 0.6*y - 0.713; let.k = if(s < 0, " + contrast
                                        + ", 1); equation.diffusion = k;" + "exact = min(1, " + contrast
                                        + ")*(s/k + 0.6*x - 0.8*y); boundary.value = exact; solver.tolerance = 1e-13; grid.cells = 32")
                        .maxError())
                .isLessThan(1e-6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "equation.diffusion = if(abs(x - 0.4321) < 5e-7, 1e-6, 1)",
                "interface.gap.around = x < 0.4321; interface.gap.resistance = 1"
            })
    void aBarrierFarThinnerThanTheCellsHalvesTheFlux(String keys) {
        assertThat(BAR.with(keys).flux("through")).isCloseTo(0.5, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "equation.source = if(abs(x - 0.3) < 5e-5, 1e4, 0)",
                "interface.sheet.around = x < 0.3; interface.sheet.source = 1"
            })
    void aSheetSourceKeepsItsStrengthAndPlace(String keys) {
        assertThat(BAR.with(keys).flux("through")).isCloseTo(1 - 0.3, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 33, 45})
    void aContactThatEndsAtAWallHasItsTrueLength(int cells) {
        // The materials conduct so well that the contact, of length 0.25, is all the resistance.
        Stated neck = BAR.with(
                "domain.cut.air = x < 0.5 && abs(y - 0.5) > 0.125; equation.diffusion = 1e5; solver.tolerance = 1e-13;"
                        + "interface.gap.around = x < 0.5; interface.gap.resistance = 1");
        assertThat(neck.cells(cells).flux("through")).isCloseTo(0.25, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.6", "0.61", "0.59"})
    void aMaterialThatEndsAtAnElectrodeHoldsUpToIt(String end) {
        Stated capacitor = BAR.with("let.end = " + end
                + "; domain.cut.plate = x >= end && x <= end + 0.002; equation.diffusion = if(x < end, 4, 1);"
                + "boundary.plate.type = dirichlet; boundary.plate.value = 1; flux.through = xmin; grid.cells = 32");
        assertThat(capacitor.flux("through")).isCloseTo(-4 / Double.parseDouble(end), within(1e-6));
    }

    @Test
    void aWellFarSmallerThanACellDrawsWhatThiemSays() {
        Stated well = Stated.of(
                "let.r = sqrt((x - 0.503)^2 + (y - 0.507)^2); domain.cut.well = r <= 1e-4; domain.cut.sea = r >= 0.45;"
                        + "boundary.well.value = 1; flux.drawn = well");
        assertThat(well.flux("drawn")).isCloseTo(2 * Math.PI / Math.log(4500), within(0.005));
        assertThat(well.solve().warnings()).anyMatch(warning -> warning.contains("smaller than the cells"));
    }

    @Test
    void aUniformGridSaysWhereItCannotCarryAConductingFilm() {
        assertThat(BAR.with("equation.diffusion = if(abs(y - 0.4321) < 1e-4, 1e4, 1)")
                        .solve()
                        .warnings())
                .anyMatch(warning -> warning.contains("thinner than the cells") && warning.contains("0.432"));
    }
}
