package org.taugrid.plugins.standard.internal.smoother;

import java.util.Arrays;
import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** Damped simultaneous displacement. The weight 0.8 is the best for the 5-point Laplacian, with a factor of 0.6. */
public final class Jacobi implements Smoother {
    private static final Parameter<Double> WEIGHT = Parameter.number("weight", "the factor on each change")
            .within(0, 2)
            .above(0)
            .orElse(0.8);

    private double weight = 0.8;

    @Override
    public String name() {
        return "jacobi";
    }

    @Override
    public String help() {
        return "damped Jacobi: all points at once";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(WEIGHT);
    }

    @Override
    public void configure(Arguments arguments) {
        weight = arguments.get(WEIGHT);
    }

    @Override
    public Relaxation prepare(Level level) {
        double[] change = new double[level.size()];
        double[] inverse = new double[level.size()];
        return new Relaxation() {
            @Override
            public void update() {
                Arrays.setAll(inverse, point -> level.isUnknown(point) ? 1 / level.weight(point, 0, 0, 0) : 0);
            }

            @Override
            public void sweep() {
                level.residual(change);
                for (int point = 0; point < change.length; point++) {
                    change[point] *= inverse[point];
                }
                level.correct(change, weight);
            }
        };
    }
}
