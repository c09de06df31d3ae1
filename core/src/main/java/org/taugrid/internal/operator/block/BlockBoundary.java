package org.taugrid.internal.operator.block;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.index.Lattice;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/** Finds which type of boundary, with which values, holds at a point of a side; for one thread. */
final class BlockBoundary {
    private final BlockProblem stated;
    private final Evaluators evaluators = new Evaluators();
    private final Set<Expression> used = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The condition at a point on the low (−1) or high (1) side of an axis. */
    record Contact(int side, int type, double[] values) {}

    BlockBoundary(BlockProblem stated) {
        this.stated = stated;
    }

    /** Key by key, a {@code where} part beats the side, which beats the general condition. */
    Contact at(int axis, int side, double[] position) {
        List<String> names = stated.problem.domain().sides();
        String name = names.get(2 * axis + (side + 1) / 2);
        List<Boundary> layers = new ArrayList<>(List.of(stated.problem.boundary()));
        Optional.ofNullable(stated.problem.parts().get(name))
                .filter(own -> own.where().isEmpty())
                .ifPresent(layers::add);
        stated.problem
                .parts()
                .forEach((other, part) -> part.where().ifPresent(where -> {
                    if ((other.equals(name) || !names.contains(other)) && evaluators.holds(where, position, 2)) {
                        used.add(where);
                        layers.add(part);
                    }
                }));
        int type = 0;
        Map<String, Expression> given = new HashMap<>();
        for (Boundary layer : layers) {
            type = layer.type().map(stated::typeIndex).orElse(type);
            given.putAll(layer.values());
        }
        double[] values = new double[stated.fieldCount()];
        for (String field : stated.types.get(type).values()) {
            Expression value = given.get(field);
            if (value != null) {
                used.add(value);
                values[stated.fields.indexOf(field)] = finite(value, position);
            }
        }
        return new Contact(side, type, values);
    }

    /** Returns the types of boundary that a lattice meets. */
    Set<Integer> typesOn(Lattice lattice) {
        Set<Integer> types = new HashSet<>();
        for (int end = 0; end < 4; end++) {
            int axis = end / 2;
            long[] index = new long[2];
            index[axis] = end % 2 * lattice.cells(axis);
            for (long along = 0;
                    along < lattice.axis(1 - axis).points()
                            && !lattice.axis(axis).isPeriodic();
                    along++) {
                index[1 - axis] = along;
                types.add(at(axis, 2 * (end % 2) - 1, lattice.position(index[0], index[1], 0))
                        .type());
            }
        }
        return types;
    }

    double finite(Expression expression, double[] position) {
        double value = evaluators.at(expression, position, 0);
        if (!Double.isFinite(value)) {
            throw Evaluators.noValue(expression, position, 2);
        }
        return value;
    }

    /** Refuses a part, or a value on a part, that no point asked about so far has had any use for. */
    void requireAllUsed(Lattice lattice) {
        for (Boundary part : stated.problem.parts().values()) {
            if (part.where().isPresent() && !used.contains(part.where().get())) {
                throw new InputException(
                        part.where().get().origin(),
                        "holds at no boundary point of the " + lattice
                                + " grid; mend the condition or raise grid.cells");
            }
            part.values().forEach((field, value) -> {
                if (!used.contains(value)) {
                    throw new InputException(value.origin(), "not used: this part's type takes no value for " + field);
                }
            });
        }
    }
}
