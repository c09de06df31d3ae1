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
        private final BlockedVectors blocks;
        private final double[] start;
        private final double[] residual;

        /** Where the cycle leads, and then the residual there. */
        private final double[] after;

        // The search direction, and A times it.
        private final double[] direction;
        private final double[] directionImage;
        private double curvature;

        Descent(Iteration iteration) {
            this.iteration = iteration;
            blocks = new BlockedVectors(iteration, 2);
            start = new double[iteration.size()];
            residual = new double[start.length];
            after = new double[start.length];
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
            iteration.read(after);
            double overlap = curvature == 0
                    ? 0
                    : blocks.run((from, to, sums) -> {
                        double sum = 0;
                        for (int n = from; n < to; n++) {
                            sum += (after[n] - start[n]) * directionImage[n];
                        }
                        sums[0] = sum;
                    })[0];
            double beta = curvature > 0 && Double.isFinite(overlap) ? -overlap / curvature : 0;
            blocks.run((from, to, sums) -> {
                for (int n = from; n < to; n++) {
                    direction[n] = after[n] - start[n] + beta * direction[n];
                }
            });
            iteration.residual(after);
            double[] products = blocks.run((from, to, sums) -> {
                double slope = 0;
                double bend = 0;
                for (int n = from; n < to; n++) {
                    directionImage[n] = residual[n] - after[n] + beta * directionImage[n];
                    slope += direction[n] * residual[n];
                    bend += direction[n] * directionImage[n];
                }
                sums[0] = slope;
                sums[1] = bend;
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
