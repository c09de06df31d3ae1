package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import java.util.Optional;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.parallel.Workers;

/** What the interior stencils of an operator say about how hard it is. Every measure is free of units. */
public final class OperatorTraits {
    private static final double ROUNDING = 1e-12;

    private final StencilMatrix operator;
    private final int dimension;
    private final double[] leastShare = {1, 1, 1};
    private final double[] mostShare = new double[3];
    private final double[] low = new double[3];
    private final double[] high = new double[3];
    private final long[] acrossPlanes = new long[3];
    private long points;
    private int firstEmpty = Integer.MAX_VALUE;
    private double peclet;
    private double mixing;
    private double waviness;
    private double unsteadiness;

    private OperatorTraits(StencilMatrix operator) {
        this.operator = operator;
        dimension = operator.dimension();
    }

    public static OperatorTraits of(StencilMatrix operator, Workers workers) {
        Grid grid = operator.grid();
        OperatorTraits[] parts = new OperatorTraits[workers.size()];
        Arrays.setAll(parts, worker -> new OperatorTraits(operator));
        workers.forEach(grid.runCount(), grid.size(), (id, worker) -> parts[worker].read(grid.run(id)));
        OperatorTraits all = new OperatorTraits(operator);
        for (OperatorTraits part : parts) {
            for (int a = 0; a < all.dimension; a++) {
                all.leastShare[a] = Math.min(all.leastShare[a], part.leastShare[a]);
                all.acrossPlanes[a] += part.acrossPlanes[a];
                all.mostShare[a] = Math.max(all.mostShare[a], part.mostShare[a]);
            }
            all.points += part.points;
            all.firstEmpty = Math.min(all.firstEmpty, part.firstEmpty);
            all.peclet = Math.max(all.peclet, part.peclet);
            all.mixing = Math.max(all.mixing, part.mixing);
            all.waviness = Math.max(all.waviness, part.waviness);
            all.unsteadiness = Math.max(all.unsteadiness, part.unsteadiness);
        }
        return all;
    }

    private void read(Run run) {
        RunStencils weights = operator.weights(run);
        for (int n = 0; n < (weights.isConstant() ? 1 : run.length) && run.closure == null; n++) {
            double sum = weights.isStar() ? readStar(weights, n) : readBox(weights, n);
            double strongest = 0;
            for (int a = 0; a < dimension; a++) {
                strongest = Math.max(strongest, coupling(a));
            }
            for (int a = 0; a < dimension && strongest > 0; a++) {
                double coupling = coupling(a);
                double share = coupling / strongest;
                double cells = (double) operator.grid().lattice().cells(a);
                leastShare[a] = share < leastShare[a] ? share : leastShare[a];
                mostShare[a] = share > mostShare[a] ? share : mostShare[a];
                double lean = 2 * cells * Math.abs(low[a] - high[a]);
                if (lean > peclet * coupling) {
                    peclet = lean / coupling;
                }
                double against = -Math.min(low[a], high[a]);
                if (against > unsteadiness * strongest) {
                    unsteadiness = against / strongest;
                }
            }
            if (strongest == 0 && weights.diagonal(n) == 0) {
                firstEmpty = Math.min(firstEmpty, run.start + n);
            }
            if (dimension == 3) {
                countPlanes(weights.isConstant() ? run.length : 1);
            }
            if (-2 * sum > Math.max(waviness, ROUNDING) * strongest) {
                waviness = -2 * sum / strongest;
            }
        }
    }

    private void countPlanes(int count) {
        points += count;
        for (int a = 0; a < 3; a++) {
            acrossPlanes[a] += coupling(a) < 0.3 * Math.min(coupling((a + 1) % 3), coupling((a + 2) % 3)) ? count : 0;
        }
    }

    private double coupling(int axis) {
        return Math.abs(low[axis]) + Math.abs(high[axis]);
    }

    private double readStar(RunStencils weights, int n) {
        double sum = weights.at(n, 0);
        for (int a = 0; a < dimension; a++) {
            low[a] = -weights.at(n, 1 + 2 * a);
            high[a] = -weights.at(n, 2 + 2 * a);
            sum -= low[a] + high[a];
        }
        return sum;
    }

    private double readBox(RunStencils weights, int n) {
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

    /** Returns the axis that is most often far weaker than both others, in 3D; −1 if none is often so. */
    public int axisAcrossPlanes() {
        int most = 0;
        for (int a = 1; a < 3; a++) {
            most = acrossPlanes[a] > acrossPlanes[most] ? a : most;
        }
        return acrossPlanes[most] > points / 10 ? most : -1;
    }

    /** Returns the position of a point whose equation has no weights at all, if there is one. */
    public Optional<String> emptyEquation() {
        if (firstEmpty == Integer.MAX_VALUE) {
            return Optional.empty();
        }
        Run run = operator.grid().runOf(firstEmpty);
        double[] position = operator.grid().lattice().position(run.i + firstEmpty - run.start, run.j, run.k);
        return Optional.of(Evaluators.describe(position, dimension));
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
    public double peclet() {
        return peclet;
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
        boolean[] skew = {false};
        operator.inParallel(grid.runCount(), id -> {
            if (!skew[0] && !isSymmetric(grid.run(id))) {
                skew[0] = true;
            }
        });
        return !skew[0];
    }

    /** Compares each weight on a later unknown with that unknown's on it, a stretch of one run at a time. */
    private boolean isSymmetric(Run run) {
        Grid grid = operator.grid();
        RunStencils weights = operator.weights(run);
        for (int slot = 0; slot < run.steps.length; slot++) {
            for (int n = 0; n < run.length && run.steps[slot] > 0; ) {
                int other = run.start + n + run.steps[slot];
                if (!grid.kind(other).isUnknown()) {
                    n++;
                    continue;
                }
                Run theirs = grid.runOf(other);
                RunStencils mirror = operator.weights(theirs);
                int opposite = Slots.opposite(slot);
                for (int m = other - theirs.start; m < theirs.length && n < run.length; m++, n++) {
                    if (Math.abs(mirror.inSlot(m, opposite) - weights.inSlot(n, slot))
                            > ROUNDING * Math.abs(weights.diagonal(n))) {
                        return false;
                    }
                }
            }
        }
        return true;
    }
}
