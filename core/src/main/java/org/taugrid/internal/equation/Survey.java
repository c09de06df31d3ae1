package org.taugrid.internal.equation;

import java.util.Arrays;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Run;
import org.taugrid.internal.grid.Slots;
import org.taugrid.internal.parallel.Workers;

/** What the interior stencils of an operator say about how hard it is. Every measure is free of units. */
public final class Survey {
    private static final double ROUNDING = 1e-12;

    private final Operator operator;
    private final int dimension;
    private final double[] leastShare = {1, 1, 1};
    private final double[] mostShare = new double[3];
    private final double[] low = new double[3];
    private final double[] high = new double[3];
    private double drift;
    private double mixing;
    private double waviness;
    private double unsteadiness;

    private Survey(Operator operator) {
        this.operator = operator;
        dimension = operator.dimension();
    }

    public static Survey of(Operator operator, Workers workers) {
        Grid grid = operator.grid();
        Survey[] parts = new Survey[workers.size()];
        Arrays.setAll(parts, worker -> new Survey(operator));
        workers.forEach(grid.runCount(), grid.size(), (id, worker) -> parts[worker].read(grid.run(id)));
        Survey all = parts[0];
        for (Survey part : parts) {
            for (int a = 0; a < all.dimension; a++) {
                all.leastShare[a] = Math.min(all.leastShare[a], part.leastShare[a]);
                all.mostShare[a] = Math.max(all.mostShare[a], part.mostShare[a]);
            }
            all.drift = Math.max(all.drift, part.drift);
            all.mixing = Math.max(all.mixing, part.mixing);
            all.waviness = Math.max(all.waviness, part.waviness);
            all.unsteadiness = Math.max(all.unsteadiness, part.unsteadiness);
        }
        return all;
    }

    private void read(Run run) {
        Weights weights = operator.weights(run);
        for (int n = 0; n < (weights.isConstant() ? 1 : run.length) && run.closure == null; n++) {
            double sum = weights.isStar() ? readStar(weights, n) : readBox(weights, n);
            double strongest = 0;
            for (int a = 0; a < dimension; a++) {
                strongest = Math.max(strongest, Math.abs(low[a]) + Math.abs(high[a]));
            }
            for (int a = 0; a < dimension && strongest > 0; a++) {
                double coupling = Math.abs(low[a]) + Math.abs(high[a]);
                double share = coupling / strongest;
                double cells = (double) operator.grid().lattice().cells(a);
                leastShare[a] = share < leastShare[a] ? share : leastShare[a];
                mostShare[a] = share > mostShare[a] ? share : mostShare[a];
                double lean = 2 * cells * Math.abs(low[a] - high[a]);
                if (lean > drift * coupling) {
                    drift = lean / coupling;
                }
                double against = -Math.min(low[a], high[a]);
                if (against > unsteadiness * strongest) {
                    unsteadiness = against / strongest;
                }
            }
            if (-2 * sum > Math.max(waviness, ROUNDING) * strongest) {
                waviness = -2 * sum / strongest;
            }
        }
    }

    private double readStar(Weights weights, int n) {
        double sum = weights.at(n, 0);
        for (int a = 0; a < dimension; a++) {
            low[a] = -weights.at(n, 1 + 2 * a);
            high[a] = -weights.at(n, 2 + 2 * a);
            sum -= low[a] + high[a];
        }
        return sum;
    }

    private double readBox(Weights weights, int n) {
        Arrays.fill(low, 0);
        Arrays.fill(high, 0);
        double sum = 0;
        for (int slot = 0; slot < weights.width(); slot++) {
            double weight = weights.at(n, slot);
            sum += weight;
            for (int a = 0; a < dimension; a++) {
                low[a] -= Slots.offset(slot, a) < 0 ? weight : 0;
                high[a] -= Slots.offset(slot, a) > 0 ? weight : 0;
            }
        }
        for (int a = 0; a < dimension; a++) {
            int b = (a + 1) % dimension;
            double moment = 0;
            for (int slot = 0; slot < weights.width(); slot++) {
                moment += weights.at(n, slot) * Slots.offset(slot, a) * Slots.offset(slot, b);
            }
            double mean = Math.sqrt(Math.abs(low[a] + high[a])) * Math.sqrt(Math.abs(low[b] + high[b]));
            mixing = Math.abs(moment) > mixing * mean ? Math.abs(moment) / mean : mixing;
        }
        return sum;
    }

    /** Returns an axis's typical coupling, as a share of the strongest axis's. */
    public double share(int axis) {
        return mostShare[axis] == 0 && leastShare[axis] == 1 ? 1 : Math.sqrt(leastShare[axis] * mostShare[axis]);
    }

    /** Returns the smallest share that any axis has anywhere. */
    public double weakestShare() {
        return Math.min(leastShare[0], Math.min(leastShare[1], leastShare[2]));
    }

    /** Returns whether the strong direction changes from place to place, so that no one coarsening suits it. */
    public boolean isAnisotropyUneven() {
        for (int a = 0; a < dimension; a++) {
            if (mostShare[a] > 3 * leastShare[a]) {
                return true;
            }
        }
        return false;
    }

    /** Returns the Péclet number of the whole box; a jump in a coefficient makes it large as well. */
    public double drift() {
        return drift;
    }

    /** Returns the largest |a_xy| / sqrt(a_xx a_yy). */
    public double mixing() {
        return mixing;
    }

    /** Returns (k h)² where the equation is like −Δu − k² u, and otherwise 0. */
    public double waviness() {
        return waviness;
    }

    /** Returns k L, where the equation is like −Δu − k² u on a box of length L; it turns indefinite at about 4. */
    public double largestWaveNumber() {
        Lattice lattice = operator.grid().lattice();
        return Math.sqrt(waviness) * (double) Math.max(lattice.cells(0), Math.max(lattice.cells(1), lattice.cells(2)));
    }

    /** Returns whether a neighbour pulls the wrong way, as under central differences when convection dominates. */
    public boolean isUnstable() {
        return unsteadiness > 1e-9;
    }

    /** Returns whether the matrix of the unknowns is symmetric. */
    public boolean isSymmetric() {
        Grid grid = operator.grid();
        for (int id = 0; id < grid.runCount(); id++) {
            Run run = grid.run(id);
            Weights weights = operator.weights(run);
            for (int n = 0; n < run.length; n++) {
                for (int place = 0; place < weights.width(); place++) {
                    int slot = weights.slot(place);
                    int other = run.start + n + run.steps[slot];
                    if (other != run.start + n && grid.kind(other).isUnknown()) {
                        Run theirs = operator.runOf(other);
                        double mirror = operator.weights(theirs).inSlot(other - theirs.start, Slots.opposite(slot));
                        if (Math.abs(mirror - weights.at(n, place)) > 1e-12 * Math.abs(weights.diagonal(n))) {
                            return false;
                        }
                    }
                }
            }
        }
        return true;
    }
}
