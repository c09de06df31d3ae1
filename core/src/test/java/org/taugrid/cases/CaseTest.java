package org.taugrid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Parameter;

class CaseTest {
    private static final String FULL = """
            let.k = 2*half
            let.half = 1.5
            domain.x = -1, k
            domain.z = 0, 2
            domain.periodic = y
            domain.cut.Hole = x^2 + y^2 < 0.01
            grid.cells = 8*k
            equation.diffusion.yy = 1 + u^2
            equation.diffusion = k
            equation.diffusion.xz = x
            equation.velocity.z = y
            equation.source = exact + 1
            equation.point-source.well = 0.5, 0.25, 1, -k
            exact.u = x*y*z
            boundary.type = Robin
            boundary.coefficient = 2
            boundary.late.type = neumann
            boundary.early.where = x > 0
            boundary.late.where = x > 1
            boundary.XMIN.value.u = 4
            boundary.Hole.type = dirichlet
            probe.P = 0, 1/2, 2
            integral.energy = u^2
            output.files = VTU
            """;

    @TempDir
    Path folder;

    private Case read(String text, String... overrides) throws IOException {
        return Case.read(Files.writeString(folder.resolve("a.properties"), text), List.of(overrides));
    }

    private static double value(Expression expression) {
        return expression.evaluator().at(2, 3, 5, new double[] {7});
    }

    @Test
    void statesTheProblem() throws IOException {
        Case full = read(FULL);
        Problem problem = full.problem();
        assertThat(problem.domain().dimension()).isEqualTo(3);
        assertThat(problem.domain().max(0)).isEqualTo(3);
        assertThat(problem.domain().isPeriodic(1)).isTrue();
        assertThat(problem.domain().cuts()).containsOnlyKeys("Hole");
        assertThat(List.of(
                        problem.diffusion(2, 2),
                        problem.diffusion(1, 1),
                        problem.diffusion(2, 0),
                        problem.diffusion(0, 1)))
                .extracting(CaseTest::value)
                .containsExactly(3.0, 50.0, 2.0, 0.0);
        assertThat(value(problem.velocity(2))).isEqualTo(3);
        assertThat(value(problem.source())).isEqualTo(31);
        assertThat(problem.source().origin()).endsWith("a.properties:12: equation.source");
        assertThat(problem.pointSources().get("well").point()).isEqualTo(new Point(0.5, 0.25, 1));
        assertThat(problem.pointSources().get("well").strength()).isEqualTo(-3);
        assertThat(problem.boundary().type()).contains("robin");
        assertThat(problem.parts().keySet()).containsExactly("early", "late", "xmin", "Hole");
        assertThat(problem.parts().get("xmin").type()).isEmpty();
        assertThat(value(problem.parts().get("xmin").value().orElseThrow())).isEqualTo(4);
        assertThat(problem.probes().get("P").point()).isEqualTo(new Point(0, 0.5, 2));
        assertThat(value(problem.integrals().get("energy"))).isEqualTo(49);
        assertThat(value(full.exact().get("u"))).isEqualTo(30);
        assertThat(full.outputFiles()).containsExactly("vtu");
        assertThat(full.title()).isEqualTo("a.properties");
        assertThat(full.warnings()).isEmpty();
        assertThat(full.settings().keys()).containsExactly("let.k", "let.half", "grid.cells");
        assertThat(full.settings().read("grid.cells", Parameter.integer("n", "")))
                .contains(24);
    }

    @Test
    void itsKeysStateTheSameCaseAgain() throws IOException {
        for (String text : List.of(FULL, "grid.cells = 8")) {
            Case first = read(text);
            assertThat(first.keys()).contains(entry("domain.y", "0, 1"), entry("equation.reaction", "0"));
            Case second =
                    read(first.keys().entrySet().stream().map(Object::toString).collect(Collectors.joining("\n")));
            assertThat(second.keys()).isEqualTo(first.keys());
            assertThat(second.problem().parts().keySet())
                    .containsExactlyElementsOf(first.problem().parts().keySet());
            assertThat(second.warnings()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            equation.sorce = 1 | did you mean 'equation.source'
            source = 1 | did you mean 'equation.source'
            equation.viscosity = 1 | unknown key; did you mean 'equation.
            prob.centre = 0, 0 | did you mean 'probe.centre'
            gird.cells = 1 | did you mean 'grid.cells'
            tolerance = 1 | did you mean 'solver.tolerance'
            smother = jacobi | did you mean 'smoother'
            sweep.equation.sorce = 1; 2 | did you mean 'equation.source'
            boundary.xmin.valeu = 1 | did you mean 'boundary.xmin.value'
            boundary.xmim.type = neumann | did you mean 'xmin'
            boundary.type = neuman | did you mean 'neumann'
            boundary.zmin.value = 1 | 2D
            boundary.ymin.value = 1 | periodic
            boundary.hot.where = u > 0 | cannot depend on the solution
            equation.diffusion = 0,5 | decimal comma
            equation.diffusion.yx = 1 | give equation.diffusion.xy
            equation.velocity.z = 1 | 2D
            equation.source = z | 2D
            equation.source = exact | needs the key 'exact'
            equation.point-source.a = 0.5, 0.5 | takes 3 numbers
            domain.x = 1, 0 | the lower first
            domain.x = 0 | takes 2 numbers
            domain.cut.xmin = x < 0 | another name
            domain.map.x = s | needs domain.map.y
            probe.a = 0,5,0,5 | decimal comma
            probe.a = 2, 0 | outside the domain
            exact = u | cannot depend on the solution
            let.a = a + 1 | cycle
            let.unused = ( | ends where
            output.files = vtk | did you mean 'vtu'
            include = other.properties | cannot include
            DOMAIN.PERIODIC = x | given twice; it is also on line 1
            equation.source = | has no value
            grid cells = 8 | no space in the key
            """)
    void namesLineKeyAndCause(String line, String cause) {
        assertThatThrownBy(
                        () -> read("domain.periodic = y\n\n# comment\n" + line).problem())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("a.properties:4: " + line.split(" ")[0].toLowerCase(Locale.ROOT) + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void theSolverNeverSeesTheExactSolution() throws IOException {
        Case steered = read("exact = x\nlet.g = exact\nadapt.weight = g");
        assertThatThrownBy(() -> steered.settings().read("adapt.weight", Parameter.expression("g", "")))
                .hasMessageContaining("no solver setting may use it");
    }

    @Test
    void overridesReplaceAddAndRemove() throws IOException {
        Case changed =
                read("let.a = 1\nequation.source = a\nsmoother = x", "let.a=(x==2)*9", "Smoother=", "title=a # b");
        assertThat(value(changed.problem().source())).isEqualTo(9);
        assertThat(changed.settings().text("smoother")).isEmpty();
        assertThat(changed.title()).isEqualTo("a # b");
        assertThat(value(changed.with("let.a", "4").problem().source())).isEqualTo(4);
        assertThatThrownBy(() -> read("let.a = 1", "let.a")).hasMessage("--set let.a: expected key=value");
        assertThatThrownBy(() -> read("let.a = 1", "exact=(").problem()).hasMessageStartingWith("--set exact: ");
    }

    @Test
    void aSweepListsValuesAndTakesTheBlameForThem() throws IOException {
        Case swept = read("equation.source = a\nsweep.let.a = 1; 2 +;\nSweep.Grid.Cells = 8, 4; 16, 8");
        assertThat(swept.sweep())
                .containsExactly(entry("let.a", List.of("1", "2 +")), entry("grid.cells", List.of("8, 4", "16, 8")));
        assertThat(value(swept.with("let.a", "1").problem().source())).isEqualTo(1);
        assertThatThrownBy(() -> swept.with("let.a", "2 +").problem()).hasMessageContaining(":2: sweep.let.a: ");
        String many = "1;".repeat(400);
        assertThatThrownBy(() -> read("sweep.let.a = " + many + "\nsweep.let.b = " + many)
                        .sweep())
                .hasMessageContaining("at most 100000 runs");
    }

    @Test
    void warnsOfWhatHasNoEffect() throws IOException {
        Case idle = read("let.a = b\nlet.b = 1\nlet.c = 2\ngrid.cells = c\nboundary.coefficient = 1", "exact=");
        assertThat(idle.warnings())
                .extracting(warning -> warning.replaceFirst(".*properties:", ""))
                .containsExactly(
                        "--set exact: there is no such key to remove",
                        "1: let.a: is never used",
                        "2: let.b: is never used",
                        "5: boundary.coefficient: is not used, since no boundary type is robin");
    }
}
