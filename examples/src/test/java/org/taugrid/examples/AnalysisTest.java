package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.cases.Case;
import org.taugrid.internal.analysis.AnalysedProblem;
import org.taugrid.internal.analysis.Diagnosis;
import org.taugrid.internal.analysis.FourierAnalysis;
import org.taugrid.internal.analysis.FrozenProblem;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;

class AnalysisTest {
    private static final Catalogue CATALOGUE = Catalogue.load(List.of());
    private static final String PLAIN = " restriction=full-weighting prolongation=linear solver.krylov=none"
            + " solver.coarse-operator=rediscretize solver.relax-with=none solver.cycle=V";
    private static Path file;

    @BeforeAll
    static void write(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("laplace.properties"), "grid.cells = 32\n");
    }

    private static <T> T study(String keys, Function<AnalysedProblem, T> analysis) {
        Case task = Case.read(file, List.of((PLAIN + " " + keys).strip().split(" +")));
        return AnalysedProblem.study(task.problem(), task.settings(), CATALOGUE, 1, analysis);
    }

    private static FourierAnalysis analyze(String keys) {
        return analyze(keys, null);
    }

    private static FourierAnalysis analyze(String keys, Point at) {
        return study(keys, subject -> FourierAnalysis.of(new FrozenProblem(subject, at)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            smoother=gauss-seidel                                  | 0.5
            smoother=red-black                                     | 0.25
            smoother=line-y                                        | 0.4472
            smoother=line-y equation.diffusion.xx=1e-3             | 0.4472
            smoother=jacobi smoother.weight=0.5                    | 0.75
            smoother=red-black solver.coarsening=semi equation.diffusion.xx=1e-4 | 0.125
            smoother=jacobi smoother.weight=6/7 domain.z=0,1 grid.cells=8 | 0.7143
            """)
    void smoothingFactorsHaveTheirClosedForms(String keys, double factor) {
        FourierAnalysis analysis = analyze(keys);
        assertThat(analysis.smoothingFactor()).isCloseTo(factor, within(0.001));
        assertThat(analysis.warnings()).isEmpty();
    }

    /** Brandt 1981, Table 2. Its SGS factor is for each of the two passes, and its RB rows have r sweeps. */
    @ParameterizedTest
    @CsvSource({
        "gauss-seidel, 1, 1, 2, .375",
        "gauss-seidel, 1, 1, 1, .249",
        "gauss-seidel, 1, 1, .75, .167",
        "gauss-seidel, 1, 1, .5, 0",
        "gauss-seidel, 1, 0, 2, .456",
        "gauss-seidel, 1, 0, 1, .423",
        "gauss-seidel, 1, 0, .75, .415",
        "gauss-seidel, 1, 0, .5, .470",
        "gauss-seidel, 1, 0, .4, .581",
        "gauss-seidel, 1, -1, 2, .544",
        "gauss-seidel, 1, -1, 1, .631",
        "gauss-seidel, 1, -1, .5, 1",
        "symmetric-gauss-seidel, 1, 1, 1, .420",
        "symmetric-gauss-seidel, 1, 0, 1, .487",
        "symmetric-gauss-seidel, 1, -1, .5, .669",
        "red-black, 1, 1, 2, .266",
        "red-black, 1, 0, 1, .313",
        "red-black, 1, .5, .5, .583",
        "red-black, 1, 1, .25, 4",
        "red-black, 3, 1, 1, .438",
        "red-black, 3, 0, 2, .341"
    })
    void brandtsTableComesOut(String smoother, int sweeps, double a1, double beta, double factor) {
        double found = viscous(a1, beta, "smoother=" + smoother + " solver.post=0 solver.pre=" + sweeps)
                .smoothingFactorInCycle();
        assertThat(smoother.startsWith("symmetric") ? Math.sqrt(found) : found).isCloseTo(factor, within(0.005));
    }

    private static FourierAnalysis viscous(double a1, double beta, String keys) {
        return analyze(
                "discretization=artificial-viscosity equation.diffusion=0 equation.velocity.y=1 solver.coarsening=full"
                        + " equation.velocity.x=" + a1 + " discretization.beta=" + beta + " " + keys);
    }

    @Test
    void anUnstableSweepHasNoFactor() {
        FourierAnalysis analysis = viscous(1, 0.4, "smoother=gauss-seidel");
        assertThat(analysis.smoothingFactor()).isInfinite();
        assertThat(analysis.warnings()).singleElement().asString().contains("without bound");
    }

    /** For red-black sweeps the factor is 1/4, and then (ν/(ν+1))^(ν+1) / 2ν; Galerkin's operator gives 1/16. */
    @ParameterizedTest
    @CsvSource({"0, rediscretize, .25", "1, rediscretize, .0741", "2, rediscretize, .0527", "1, galerkin, .0625"})
    void twoGridFactorsHaveTheirClosedForms(int post, String coarse, double factor) {
        FourierAnalysis analysis =
                analyze("smoother=red-black solver.pre=1 solver.post=" + post + " solver.coarse-operator=" + coarse);
        assertThat(analysis.twoGridFactor()).isCloseTo(factor, within(0.0005));
        assertThat(analysis.hEllipticity()).isCloseTo(0.25, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "smoother=jacobi prolongation=cubic",
        "smoother=zebra-x equation.diffusion.xy=0.3",
        "smoother=red-black restriction=half-weighting",
        "smoother=jacobi restriction=seven-point prolongation=seven-point solver.coarse-operator=galerkin",
        "smoother=jacobi equation.diffusion.xx=0.1 solver.coarsening=semi"
    })
    void theEngineDoesWhatTheAnalysisPredicts(String parts) {
        String keys = "domain.periodic=x,y grid.cells=64 equation.reaction=1 solver.pre=1 solver.post=1 " + parts;
        double predicted = analyze(keys).twoGridFactor();
        assertThat(study(keys, Diagnosis::of).twoGrid()).isBetween(0.93 * predicted, 1.01 * predicted);
    }

    @Test
    void coefficientsAreFrozenWhereAsked() {
        String keys = "smoother=red-black equation.diffusion.xx=x";
        assertThat(analyze(keys).hEllipticity()).isCloseTo(0.5 / (2 * 1.5), within(1e-6));
        assertThat(analyze(keys, new Point(0.1, 1)).hEllipticity()).isCloseTo(0.1 / (2 * 1.1), within(1e-6));
        assertThatThrownBy(() -> analyze(keys, new Point(2, 0))).isInstanceOf(InputException.class);
    }

    @Test
    void aBodyFittedGridHasTheAnisotropyOfItsCells() {
        // At radius r a cell of this ring's sector is r times as long as it is wide.
        String keys = "smoother=red-black domain.s=1,2 domain.t=0,1 domain.map.x=s*cos(t) domain.map.y=s*sin(t)";
        assertThat(analyze(keys).point().x()).isCloseTo(1.5 * Math.cos(0.5), within(1e-9));
        assertThat(analyze(keys, new Point(1.6, 1.2)).hEllipticity()).isCloseTo(1 / (2 * (1 + 4.0)), within(1e-5));
        assertThat(study(keys + " equation.reaction=u^2 boundary.value=x", Diagnosis::of)
                        .actual())
                .isBetween(0.05, 0.4);
    }

    @Test
    void aNonlinearProblemIsLinearizedAboutItsSolution() {
        // The solution is u = y, so that the diffusion along x is 1/4 in the middle.
        String keys = "smoother=red-black solver.pre=2 solver.post=1 boundary.value=y equation.diffusion.xx=0.1+0.3*u";
        assertThat(analyze(keys).hEllipticity()).isCloseTo(0.25 / (2 * 1.25), within(1e-4));
        double linear = study(keys.replace("*u", "*y"), Diagnosis::of).twoGrid();
        assertThat(study(keys, Diagnosis::of).twoGrid()).isCloseTo(linear, within(0.02));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            smoother=red-black                                         | Nothing needs mending
            smoother=red-black boundary.type=neumann                   | Nothing needs mending
            smoother=red-black equation.diffusion.xx=1e-3              | Mend the smoother
            smoother=red-black equation.diffusion=if(x>0.35,1e4,1)     | Mend the coarser levels
            smoother=red-black equation.diffusion=if(x>0.33,1e4,1)     | Mend the coarse-grid correction
            smoother=red-black restriction=injection                   | Each half does well
            smoother=red-black solver.pre=1 solver.post=1 grid.cells=128 domain.cut.slit=x>=0.5&&y==0.5 | Mend the coarser levels
            """)
    void theAdviceNamesThePartAtFault(String keys, String advice) {
        Diagnosis diagnosis = study(keys, Diagnosis::of);
        assertThat(diagnosis.advice()).as(diagnosis.toString()).startsWith(advice);
    }
}
