package org.taugrid.plugins.flow;

import java.util.List;
import org.taugrid.problem.Expression;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.EquationSystem;
import org.taugrid.spi.Vicinity;

/** Two substances that diffuse and react, −Δa + a b = f and −Δb − a b = g: a system that gives no weights. */
public class Exchange implements EquationSystem {
    @Override
    public String name() {
        return "exchange";
    }

    @Override
    public String help() {
        return "two substances that diffuse and react";
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public List<String> fields() {
        return List.of("a", "b");
    }

    @Override
    public List<BoundaryType> boundaryTypes() {
        return List.of(new BoundaryType("given", fields(), 0));
    }

    @Override
    public List<Parameter<Expression>> coefficients() {
        return List.of(Parameter.expression("f", "the source of a"), Parameter.expression("g", "the source of b"));
    }

    @Override
    public void equations(Vicinity at, Rows rows) {
        int wall = at.side(0) != 0 ? 0 : at.side(1) != 0 ? 1 : -1;
        for (int field = 0; field < 2; field++) {
            if (wall >= 0) {
                rows.fix(field, at.boundaryValue(wall, field));
                continue;
            }
            double reaction = at.value(0, 0, 0) * at.value(1, 0, 0);
            rows.add(field, (field == 0 ? reaction : -reaction) - at.coefficient(field, 0, 0));
            for (int axis = 0; axis < 2; axis++) {
                double sides = at.value(field, 1 - axis, axis) + at.value(field, axis - 1, -axis);
                rows.add(field, (2 * at.value(field, 0, 0) - sides) * Math.pow(at.metric(axis, axis, 0, 0), 2));
            }
        }
    }
}
