package org.taugrid.plugins.standard.internal.krylov;

import java.util.Arrays;
import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Accelerator;
import org.taugrid.spi.Demand;

/**
 * GMRES with the cycle as left preconditioner, in the form of Anderson mixing: of the last few cycles' results it takes
 * the affine combination whose changes cancel best. That needs no residual, so it is blind to how equations are scaled
 * and serves nonlinear problems and patches too.
 */
public final class Gmres implements Accelerator {
    private static final Parameter<Integer> DEPTH = Parameter.integer(
                    "depth", "how many cycles are remembered, at 16 bytes a point each")
            .within(2, 200)
            .orAuto();

    // Left to itself it remembers as much as a budget allows, but little of a nonlinear problem.
    private static final int SHALLOW = 8;
    private static final int DEEP = 64;
    private static final int BUDGET_BYTES = 200_000_000;

    private int depth;

    @Override
    public String name() {
        return "gmres";
    }

    @Override
    public String help() {
        return "the combination of the last cycles that a further cycle would change least; for any problem";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(DEPTH);
    }

    @Override
    public void configure(Arguments arguments) {
        depth = arguments.find(DEPTH).orElse(0);
    }

    @Override
    public int bid(Demand demand) {
        return demand.isHard() ? 10 : 0;
    }

    @Override
    public Runnable accelerate(Iteration iteration) {
        int affordable = Math.max(SHALLOW, Math.min(DEEP, BUDGET_BYTES / 16 / iteration.size()));
        return new Mixing(iteration, depth > 0 ? depth : iteration.isNonlinear() ? SHALLOW : affordable);
    }

    private static final class Mixing implements Runnable {
        /** Added to the cosines' diagonal, since changes may be linearly dependent. */
        private static final double RIDGE = 1e-12;

        private final Iteration iteration;
        private final BlockedVectors blocks;
        private final double[][] results;
        private final double[][] changes;
        private final double[][] products;
        private final double[] mixed;
        private int cycles;

        Mixing(Iteration iteration, int depth) {
            this.iteration = iteration;
            blocks = new BlockedVectors(iteration, depth);
            results = new double[depth][0];
            changes = new double[depth][0];
            products = new double[depth][depth];
            mixed = new double[iteration.size()];
        }

        @Override
        public void run() {
            int newest = cycles++ % results.length;
            int count = Math.min(cycles, results.length);
            if (cycles == count) {
                results[newest] = new double[mixed.length];
                changes[newest] = new double[mixed.length];
            }
            double[] result = results[newest];
            double[] change = changes[newest];
            iteration.read(change);
            iteration.cycle();
            iteration.read(result);
            products[newest] = blocks.run((from, to, sums) -> {
                for (int n = from; n < to; n++) {
                    change[n] = result[n] - change[n];
                }
                for (int k = 0; k < count; k++) {
                    sums[k] = BlockedVectors.dot(change, changes[k], from, to);
                }
            });
            for (int k = 0; k < count; k++) {
                products[k][newest] = products[newest][k];
            }
            double[] shares = shares(count);
            if (count > 1 && Arrays.stream(shares).allMatch(Double::isFinite)) {
                blocks.run((from, to, sums) -> mix(result, shares, from, to));
                iteration.write(mixed);
            }
        }

        /** Written in differences, so that boundary values stay exact. */
        private void mix(double[] newest, double[] shares, int from, int to) {
            Arrays.fill(mixed, from, to, 0);
            for (int k = 0; k < shares.length; k++) {
                double[] older = results[k];
                double share = shares[k];
                for (int n = from; n < to; n++) {
                    mixed[n] += share * (older[n] - newest[n]);
                }
            }
            for (int n = from; n < to; n++) {
                mixed[n] += newest[n];
            }
        }

        /** Minimizes |Σ shares × changes| under Σ shares = 1: the shares are in proportion to products⁻¹ (1, …, 1). */
        private double[] shares(int count) {
            double[] norms = new double[count];
            Arrays.setAll(norms, k -> Math.sqrt(products[k][k]));
            double[][] system = new double[count][count + 1];
            for (int row = 0; row < count; row++) {
                for (int k = 0; k < count; k++) {
                    system[row][k] = products[row][k] / norms[row] / norms[k] + (k == row ? RIDGE : 0);
                }
                system[row][count] = norms[0] / norms[row];
            }
            for (int pivot = 0; pivot < count; pivot++) {
                for (int row = 0; row < count; row++) {
                    double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
                    for (int k = pivot; k <= count; k++) {
                        system[row][k] -= factor * system[pivot][k];
                    }
                }
            }
            double[] shares = new double[count];
            Arrays.setAll(shares, k -> system[k][count] / system[k][k] * norms[0] / norms[k]);
            double sum = Arrays.stream(shares).sum();
            Arrays.setAll(shares, k -> shares[k] / sum);
            return shares;
        }
    }
}
