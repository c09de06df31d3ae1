package com.example.multigrid;

import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/**
 * Jacobi steps whose weights are the inverse roots of a Chebyshev polynomial. That polynomial is the smallest on the
 * high frequencies of the Laplacian, where D⁻¹A has eigenvalues from 1/d to 2 in d dimensions.
 */
public final class Chebyshev implements Smoother {
    private static final Parameter<Integer> DEGREE =
            Parameter.integer("degree", "Jacobi steps in a sweep").within(1, 8).orElse(2);

    private int degree;

    @Override
    public String name() {
        return "chebyshev";
    }

    @Override
    public String help() {
        return "Jacobi steps with Chebyshev weights";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(DEGREE);
    }

    @Override
    public void configure(Arguments arguments) {
        degree = arguments.get(DEGREE);
    }

    @Override
    public Relaxation prepare(Level level) {
        double low = 1.0 / level.dimension();
        double[] change = new double[level.size()];
        return () -> {
            for (int step = 0; step < degree; step++) {
                level.residual(change);
                for (int point = 0; point < change.length; point++) {
                    if (level.isUnknown(point)) {
                        change[point] /= level.weight(point, 0, 0, 0);
                    }
                }
                double root = (2 + low) / 2 + (2 - low) / 2 * Math.cos(Math.PI * (step + 0.5) / degree);
                level.correct(change, 1 / root);
            }
        };
    }
}
