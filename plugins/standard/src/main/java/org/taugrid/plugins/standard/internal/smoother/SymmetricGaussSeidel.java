package org.taugrid.plugins.standard.internal.smoother;

import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** A lexicographic pass and its reverse, which together make one sweep. */
public final class SymmetricGaussSeidel implements Smoother {
    private static final Parameter<Double> WEIGHT = Parameter.number("weight", "the factor on each change")
            .within(0, 2)
            .above(0)
            .orElse(1.0);

    private double weight = 1.0;

    @Override
    public String name() {
        return "symmetric-gauss-seidel";
    }

    @Override
    public String help() {
        return "Gauss-Seidel forward, then backward";
    }

    @Override
    public int bid(Demand demand) {
        return demand.isHard() ? 2 : 0;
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
        return () -> {
            level.relaxInOrder(true, weight);
            level.relaxInOrder(false, weight);
        };
    }
}
