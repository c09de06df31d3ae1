package org.taugrid.plugins.standard.internal.smoother;

import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** Gauss-Seidel in lexicographic order, with a factor of ½ on the 5-point Laplacian (Guide §1.2). */
public final class GaussSeidel implements Smoother {
    private static final Parameter<Double> WEIGHT = Parameter.number("weight", "the factor on each change")
            .within(0, 2)
            .above(0)
            .orElse(1.0);

    private double weight = 1.0;

    @Override
    public String name() {
        return "gauss-seidel";
    }

    @Override
    public String help() {
        return "Gauss-Seidel point by point, x running fastest";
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
        return () -> level.relaxInOrder(true, weight);
    }
}
