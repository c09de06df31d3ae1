package org.taugrid.plugins.standard.internal.smoother;

import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** Gauss-Seidel in chequerboard order: the cheapest smoother, with a factor of ¼ on the 5-point Laplacian. */
public final class RedBlack implements Smoother {
    private static final Parameter<Double> WEIGHT = Parameter.number("weight", "the factor on each change")
            .within(0, 2)
            .above(0)
            .orElse(1.0);

    private double weight = 1.0;

    @Override
    public String name() {
        return "red-black";
    }

    @Override
    public String help() {
        return "Gauss-Seidel on the points of one colour, then the other";
    }

    @Override
    public int bid(Demand demand) {
        return demand.isHard() ? 1 : 10;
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
        return () -> level.relaxRedBlack(weight);
    }
}
