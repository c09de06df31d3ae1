package org.taugrid.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.solution.Solution;

/** Holds the vector loops to the scalar ones, bit for bit, through whole solves. */
class VectorKernelsTest {
    private static final TauGrid TAUGRID =
            TauGrid.create().overriding(binder -> binder.bind(Workers.class).toInstance(Workers.eager(2)));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            grid.cells = 128                                              | star5 split merge add2 add4 squares
            grid.cells = 150, 70; boundary.type = robin; boundary.coefficient = 2  | star5
            grid.cells = 100; equation.velocity.x = 3; equation.velocity.y = -2    | star5
            grid.cells = 96; domain.cut.hole = (x - 0.4)^2 + (y - 0.5)^2 < 0.04    | star5
            grid.cells = 96; domain.periodic = x                                   | star5
            grid.cells = 100; equation.diffusion = 1 + x*y                         | star
            grid.cells = 100; equation.diffusion.xy = x/5                          | box
            grid.cells = 128; equation.reaction = u^2                              | star halve doubleLinear doubleCubic
            grid.cells = 128; equation.diffusion = if(x + y > 0.7, 1e4, 1)         | box
            grid.cells = 100; equation.velocity.x = y; equation.velocity.y = x     | star
            grid.cells = 44, 36, 40; domain.z = 0, 1                               | star7
            grid.cells = 40, 32, 32; domain.z = 0, 1; equation.diffusion = 1 + x*z | star
            """)
    void noBitDependsOnTheVectors(String keys, String loops) throws IOException {
        VectorKernels vectors = VectorModule.load().orElse(VectorKernels.NONE);
        assumeTrue(vectors != VectorKernels.NONE, "this processor's vectors are not used");
        Set<String> busy = ConcurrentHashMap.newKeySet();
        VectorKernels watched = (VectorKernels) Proxy.newProxyInstance(
                VectorKernels.class.getClassLoader(),
                new Class<?>[] {VectorKernels.class},
                (proxy, loop, arguments) -> {
                    Object done = loop.invoke(vectors, arguments);
                    if (!done.equals(0)) {
                        busy.add(loop.getName());
                    }
                    return done;
                });
        Case task = Case.read(Files.write(
                folder.resolve("case.properties"), List.of((keys + "; equation.source = exp(x - 2*y)").split("; "))));

        assertThat(solve(task, watched)).isEqualTo(solve(task, VectorKernels.NONE));
        assertThat(busy).contains(loops.split(" "));
    }

    private static double[] solve(Case task, VectorKernels lanes) {
        for (VectorLoop loop : VectorLoop.values()) {
            loop.ready = lanes;
        }
        Solution solution = TAUGRID.solve(task.problem(), task.settings());
        assertThat(solution.status().isSuccess()).isTrue();
        DoubleStream.Builder all = DoubleStream.builder();
        solution.residuals().forEach(all::add);
        solution.leaves().forEach(leaves -> leaves.forEachPoint((x, y, z, fields) -> all.add(fields[0])));
        return all.build().toArray();
    }
}
