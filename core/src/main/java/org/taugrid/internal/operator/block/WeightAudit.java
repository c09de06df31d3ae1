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
    public static Optional<String> fault(BlockProblem model, Lattice lattice, double share) {
        BlockFactory factory = new BlockFactory(model, -1);
        BlockOperator operator = factory.create(factory.grid(lattice), null, false);
        operator.solveFromAfar(false);
        BlockEquations state = operator.equations;

        PointAssembler given = new PointAssembler(state.mesh, state.fields);
        PointAssembler measured = new PointAssembler(state.mesh, state.fields);
        measured.trustsWeights = false;
        int width = 2 * model.reach + 1;
        for (int point = 0; point < state.mesh.size; point++) {
            given.visit(point, Purpose.NEWTON);
            measured.visit(point, Purpose.NEWTON);
            for (int equation = 0; equation < state.count; equation++) {
                double[] row = measured.weights[equation];
                double allowed = share * Arrays.stream(row).map(Math::abs).sum();
                for (int key = 0; key < row.length; key++) {
                    if (!(Math.abs(given.weights[equation][key] - row[key]) <= allowed)) {
                        return Optional.of(String.format(
                                Locale.ROOT,
                                "the equation of %s %s has the weight %.3g on %s at (%d, %d), but the derivative is %.3g",
                                model.fields.get(equation),
                                state.mesh.contacts[point] == null ? "inside" : "on the boundary",
                                given.weights[equation][key],
                                model.fields.get(key % state.count),
                                key / state.count % width - model.reach,
                                key / state.count / width - model.reach,
                                row[key]));
                    }
                }
            }
        }
        return Optional.empty();
    }
}
