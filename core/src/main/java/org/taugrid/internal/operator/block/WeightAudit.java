package org.taugrid.internal.operator.block;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.taugrid.internal.index.Lattice;
import org.taugrid.spi.EquationSystem.Purpose;

/** Compares the weights that a plugin gives for Newton's method with its equations' numerical derivatives. */
public final class WeightAudit {
    private WeightAudit() {}

    /** Describes the first weight that is off by more than a share of its row's magnitude, at a solution on a small grid. */
    public static Optional<String> fault(BlockProblem stated, Lattice lattice, double share) {
        BlockFactory factory = new BlockFactory(stated, -1);
        BlockOperator operator = factory.create(factory.grid(lattice), null, false);
        operator.solveFromAfar(false);
        BlockEquations equations = operator.equations;

        PointAssembler given = new PointAssembler(equations.mesh, equations.fields);
        PointAssembler measured = new PointAssembler(equations.mesh, equations.fields);
        measured.trustsWeights = false;
        int width = 2 * stated.reach + 1;
        for (int point = 0; point < equations.mesh.size; point++) {
            given.visit(point, Purpose.NEWTON);
            measured.visit(point, Purpose.NEWTON);
            for (int equation = 0; equation < equations.count; equation++) {
                double[] row = measured.weights[equation];
                double allowed = share * Arrays.stream(row).map(Math::abs).sum();
                for (int key = 0; key < row.length; key++) {
                    if (!(Math.abs(given.weights[equation][key] - row[key]) <= allowed)) {
                        return Optional.of(String.format(
                                Locale.ROOT,
                                "the equation of %s %s has the weight %.3g on %s at (%d, %d), but the derivative is %.3g",
                                stated.fields.get(equation),
                                equations.mesh.contacts[point] == null ? "inside" : "on the boundary",
                                given.weights[equation][key],
                                stated.fields.get(key % equations.count),
                                key / equations.count % width - stated.reach,
                                key / equations.count / width - stated.reach,
                                row[key]));
                    }
                }
            }
        }
        return Optional.empty();
    }
}
