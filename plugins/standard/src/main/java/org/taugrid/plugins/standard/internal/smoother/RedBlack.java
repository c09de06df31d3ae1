package org.taugrid.plugins.standard.internal.smoother;

import java.util.List;
import java.util.Optional;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** Gauss-Seidel in chequerboard order: the cheapest smoother, with a factor of ¼ on the 5-point Laplacian. */
public final class RedBlack implements Smoother {
    private static final Parameter<Double> WEIGHT = Parameter.number(
                    "weight", "the factor on each change; auto is 1 in 2D and 1.2 in 3D")
            .within(0, 2)
            .above(0)
            .orAuto();

    /** In 3D it takes over-relaxation for one cycle on each level of FMG to be enough. */
    private static final double WEIGHT_3D = 1.2;

    private Optional<Double> given = Optional.empty();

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
        given = arguments.find(WEIGHT);
    }

    @Override
    public Relaxation prepare(Level level) {
        double weight = given.orElse(level.dimension() == 3 ? WEIGHT_3D : 1);

        return () -> level.relaxRedBlack(weight);
    }
}
