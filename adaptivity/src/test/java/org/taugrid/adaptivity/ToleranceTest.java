package org.taugrid.adaptivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.problem.InputException;
import org.taugrid.solution.Status;

/** What is asked for is got, the estimate is near the true error, and a run that falls short says so. */
class ToleranceTest {
    private static final String SMOOTH = "grid.cells=16; adapt.tolerance=1e-4; ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            l-shape               | adapt.tolerance=1e-2
            l-shape               | adapt.tolerance=1e-4; grid.cells=14, 22
            l-shape               | adapt.norm=l2
            l-shape               | adapt.norm=l1
            l-shape               | adapt.tolerance=1e-6; solver.extrapolation=tau
            nist-kellogg          | let.p=0.5; adapt.norm=max
            nist-line-singularity | adapt.tolerance=1e-2
            nist-line-singularity | adapt.tolerance=3e-3; adapt.norm=l2
            nist-boundary-layer   | adapt.tolerance=1e-3
            nist-wave-front       | adapt.tolerance=1e-3
            nist-peak             | let.a=1e7; let.xc=0.313; let.yc=0.771
            """)
    void singularitiesLayersAndNarrowSources(String name, String keys) {
        Trial.solve(name, keys).assertHonest();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "boundary.type=neumann; boundary.value=0; exact=cos(pi*x)*cos(pi*y); equation.source=2*pi^2*cos(pi*x)*cos(pi*y)",
                "boundary.xmin.type=robin; boundary.xmin.coefficient=2; boundary.xmin.value=2*exp(y)",
                "domain.periodic=x; exact=y*y*sin(2*pi*x); equation.source=(4*pi^2*y*y - 2)*sin(2*pi*x)",
                "equation.source=15*exp(y)*cos(4*x) + (exp(y)*cos(4*x))^3 - u^3",
                "domain.z=0, 1; grid.cells=8; adapt.tolerance=3e-3"
            })
    void otherBoundariesNonlinearAnd3d(String keys) {
        Trial.solve("poisson", SMOOTH + keys).assertHonest();
    }

    /** On such small trees the coarsest twin's own error hides how slowly the singularity converges. */
    @ParameterizedTest
    @ValueSource(strings = {"l-shape", "nist-slit", "nist-kellogg"})
    void looseTolerancesAreMetToo(String name) {
        for (double tolerance : new double[] {1e-2, 3e-3, 1e-3}) {
            assertThat(Trial.solve(name, "adapt.tolerance=" + tolerance).error())
                    .isLessThan(tolerance);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"max", "l2", "l1"})
    void aUniformRunEstimatesItsError(String norm) {
        Trial trial = Trial.solve("poisson", "grid.cells=256; adapt.norm=" + norm);
        assertThat(trial.estimate() / trial.error()).isBetween(0.7, 1.5);
    }

    @Test
    void anIntegralAsTheGoal() {
        Trial trial = Trial.solve("torsion", "");
        double value =
                trial.solution().integral(trial.task().problem().integrals().get("stiffness"));
        assertThat(value).isCloseTo(0.214075802, within(trial.tolerance()));
    }

    /** A flux lost at a patch's edge would change the source's strength, and show at every distance. */
    @Test
    void aPointSourceKeepsItsStrength() {
        Trial trial = Trial.solve("well", "adapt.max-points=300000");
        assertThat(trial.solution().at(0.38, 0.58))
                .isCloseTo(-Math.log(0.01) / (2 * Math.PI), within(trial.tolerance()));
        assertThat(trial.solution().at(0.37, 0.28)).isCloseTo(-Math.log(0.3) / (2 * Math.PI), within(1e-4));
    }

    @Test
    void aPointSourceHasNoMaximumNorm() {
        assertThatThrownBy(() -> Trial.attempt("well", "adapt.goal="))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("infinite at a point source");
    }

    @ParameterizedTest
    @CsvSource({"adapt.max-points, 20000", "adapt.max-work, 1e6", "adapt.lambda, 1e-8"})
    void aLimitIsAFailureOnlyIfItCutsAToleranceShort(String key, String value) {
        Trial cut = Trial.attempt("l-shape", "adapt.tolerance=1e-9; " + key + "=" + value);
        assertThat(cut.solution().status()).isEqualTo(Status.LIMIT);
        assertThat(cut.solution().reason()).contains(key);
        assertThat(cut.error()).isLessThan(5e-3);
        Trial.solve("l-shape", "adapt.tolerance=; " + key + "=" + value);
    }

    @Test
    void budgetsAreNearlyUsedAndNotExceeded() {
        assertThat(Trial.solve("l-shape", "adapt.tolerance=; adapt.max-points=30000")
                        .last()
                        .points())
                .isBetween(22_000L, 30_000L);
        assertThat(Trial.solve("l-shape", "adapt.tolerance=; adapt.max-work=2e6")
                        .last()
                        .work())
                .isBetween(800_000L, 2_000_000L);
    }
}
