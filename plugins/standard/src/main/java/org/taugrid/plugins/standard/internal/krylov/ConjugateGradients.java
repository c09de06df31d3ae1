package org.taugrid.plugins.standard.internal.krylov;

import java.util.Optional;
import org.taugrid.spi.Accelerator;
import org.taugrid.spi.Demand;

/**
 * Conjugate gradients with the cycle as preconditioner. Each direction is made conjugate to the last explicitly, so the
 * cycle need not be symmetric.
 */
public final class ConjugateGradients implements Accelerator {
    @Override
    public String name() {
        return "cg";
    }

    @Override
    public String help() {
        return "conjugate gradients, for symmetric definite problems";
    }

    @Override
    public Optional<String> objection(Demand demand) {
        return demand.isSymmetric()
                ? Optional.empty()
                : Optional.of("it needs linear, symmetric, definite equations on a uniform grid; gmres does not");
    }

    @Override
    public int bid(Demand demand) {
        return demand.isHard() ? 20 : 0;
    }

    @Override
    public Runnable accelerate(Iteration iteration) {
        return new Descent(iteration);
    }

    private static final class Descent implements Runnable {
        private final Iteration iteration;
        private final Blocks blocks;
        private final double[] start;
        private final double[] residual;

        // What the cycle adds to the approximation, the search direction, and A times each.
        private final double[] change;
        private final double[] changeImage;
        private final double[] direction;
        private final double[] directionImage;
        private double curvature;

        Descent(Iteration iteration) {
            this.iteration = iteration;
            blocks = new Blocks(iteration, 2);
            start = new double[iteration.size()];
            residual = new double[start.length];
            change = new double[start.length];
            changeImage = new double[start.length];
            direction = new double[start.length];
            directionImage = new double[start.length];
        }

        @Override
        public void run() {
            iteration.read(start);
            if (curvature == 0) {
                iteration.residual(residual);
            }
            iteration.cycle();
            iteration.read(change);
            iteration.residual(changeImage);
            double overlap = blocks.run((from, to, sums) -> {
                for (int n = from; n < to; n++) {
                    change[n] -= start[n];
                }
                sums[0] = Blocks.dot(change, directionImage, from, to);
            })[0];
            double beta = curvature > 0 && Double.isFinite(overlap) ? -overlap / curvature : 0;
            double[] products = blocks.run((from, to, sums) -> {
                for (int n = from; n < to; n++) {
                    direction[n] = change[n] + beta * direction[n];
                    directionImage[n] = residual[n] - changeImage[n] + beta * directionImage[n];
                }
                sums[0] = Blocks.dot(direction, residual, from, to);
                sums[1] = Blocks.dot(direction, directionImage, from, to);
            });
            curvature = products[1];
            double step = products[0] / curvature;
            // Once the residuals are rounding error the products mean nothing, and the cycle's own result stands.
            if (curvature > 0 && step > 0 && step < 1e3) {
                blocks.run((from, to, sums) -> {
                    for (int n = from; n < to; n++) {
                        start[n] += step * direction[n];
                        residual[n] -= step * directionImage[n];
                    }
                });
                iteration.write(start);
            } else {
                curvature = 0;
            }
        }
    }
}
