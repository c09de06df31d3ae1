package org.taugrid.plugins.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.Case;

/** The stress is μ (∇u + ∇uᵀ). */
class VaryingViscosityTest {
    @TempDir
    Path folder;

    private Case read(String keys, String... more) throws IOException {
        return Case.read(
                Files.writeString(
                        folder.resolve("flow.properties"),
                        "discretization = navier-stokes\nequation.density = 0\nsolver.tolerance = 1e-11\n" + keys),
                List.of(more));
    }

    private static double error(Case task, String field) {
        return Gallery.solve(task).error(field, task.exact().get(field)).max();
    }

    @ParameterizedTest
    @ValueSource(strings = {"exp(2*x)", "if(x + y/3 > 0.6, 100, 1)"})
    void rigidRotationHasNoStress(String viscosity) throws IOException {
        Case task = read("""
                grid.cells = 32
                exact.u = -y
                exact.v = x
                boundary.value.u = -y
                boundary.value.v = x
                """, "equation.viscosity=" + viscosity);
        assertThat(error(task, "v")).isLessThan(1e-9);
    }

    /** For u = y², v = x², p = 0 the only stress is σ_xy = 2 μ (x + y). */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "domain.map.x = s + 0.1*sin(2*t)\ndomain.map.y = t + 0.1*s^2\ndomain.s = 0, 1\ndomain.t = 0, 1\n"
            })
    void isOfSecondOrder(String domain) throws IOException {
        String keys = domain + """
                let.mu = exp(x - 2*y)
                equation.viscosity = mu
                equation.force.x = -2*mu*(1 - 2*(x + y))
                equation.force.y = -2*mu*(1 + x + y)
                exact.u = y^2
                exact.v = x^2
                boundary.value.u = y^2
                boundary.value.v = x^2
                """;
        assertThat(error(read(keys, "grid.cells=32"), "u") / error(read(keys, "grid.cells=64"), "u"))
                .isGreaterThan(3.5);
    }

    /** Plane shear u = y² has p n − μ ∂u/∂n = 0 at x = 1, whatever μ. */
    @Test
    void anOutflowKeepsItsMeaning() throws IOException {
        String keys = """
                let.mu = exp(x - 2*y)
                equation.viscosity = mu
                equation.force.x = -2*mu*(1 - 2*y)
                equation.force.y = -2*mu*y
                exact.v = 0
                boundary.value.u = y^2
                boundary.xmax.type = outflow
                """;
        assertThat(error(read(keys, "grid.cells=32"), "v") / error(read(keys, "grid.cells=64"), "v"))
                .isGreaterThan(3.5);
    }
}
