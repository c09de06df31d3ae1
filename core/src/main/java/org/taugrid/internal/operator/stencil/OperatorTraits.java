package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.parallel.Workers;

/** What the interior stencils of an operator say about how hard it is. Every measure is free of units. */
public final class OperatorTraits {
    private static final double ROUNDING = 1e-12;

    /** An axis with under this share of both others' coupling lies across a strong plane. */
    private static final double WEAK = 0.3;

    private final StencilMatrix operator;
    private final boolean skipsKinks;
    private final int dimension;
    private final double[] leastShare = {1, 1, 1};
    private final double[] mostShare = new double[3];

    private final long[] acrossPlanes = new long[3];
    private long points;
    private int firstEmpty = Integer.MAX_VALUE;
    private double peclet;
    private double mixing;
    private double waviness;
    private double unsteadiness;

    // Along the current run: by axis, the sums of the weights on either side; what is left of the stencil's sum.
    private final double[][] low = new double[3][0];
    private final double[][] high = new double[3][0];
    private double[] sums = {};
    private double[] strongest = {};
    private @Nullable RunStencils last;

    private OperatorTraits(StencilMatrix operator, boolean skipsKinks) {
        this.operator = operator;
        this.skipsKinks = skipsKinks;
        dimension = operator.dimension();
    }

    public static OperatorTraits of(StencilMatrix operator, Workers workers) {
        return of(operator, workers, false);
    }

    /** Reads the stencils as if those at jumps in the diffusion were the Laplacian's. */
    public static OperatorTraits awayFromKinks(StencilMatrix operator, Workers workers) {
        return of(operator, workers, true);
    }

    private static OperatorTraits of(StencilMatrix operator, Workers workers, boolean skipsKinks) {
        Grid grid = operator.grid();
        OperatorTraits[] parts = new OperatorTraits[workers.size()];
        Arrays.setAll(parts, worker -> new OperatorTraits(operator, skipsKinks));
        workers.forEach(grid.runCount(), grid.size(), (id, worker) -> parts[worker].read(grid.run(id)));
        OperatorTraits all = new OperatorTraits(operator, skipsKinks);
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
        // A stencil that rows share is read once, but for the count of weak axes in 3D.
        if (run.closure != null || (weights == last && dimension == 2)) {
            return;
        }
        last = weights;
        int count = weights.isConstant() ? 1 : run.length;
        if (sums.length < count) {
            sums = new double[count];
            strongest = new double[count];
            Arrays.setAll(low, axis -> new double[count]);
            Arrays.setAll(high, axis -> new double[count]);
        }
        if (weights.isStar()) {
            readStar(weights, count);
        } else {
            readBox(weights, count);
        }
        for (int n = 0; n < count && skipsKinks; n++) {
            if (operator.grid().isBarrier(run.start + n)) {
                sums[n] = 2 * dimension;
                for (int a = 0; a < dimension; a++) {
                    low[a][n] = high[a][n] = -1;
                }
            }
        }
        compareAxes(run, weights, count);
        for (int axis = 0; axis < dimension; axis++) {
            measure(axis, count);
        }
    }

    private void readStar(RunStencils weights, int count) {
        weights.copySlot(Slots.CENTRE, 0, count, sums, 0);
        for (int a = 0; a < dimension; a++) {
            weights.copySlot(Slots.along(a, -1), 0, count, low[a], 0);
            weights.copySlot(Slots.along(a, 1), 0, count, high[a], 0);
        }
    }

    /** Gathers the weights on either side along each axis, and leaves in the sums what those do not account for. */
    private void readBox(RunStencils weights, int count) {
        double[][] moments = new double[dimension][count];
        Arrays.fill(sums, 0, count, 0);
        for (int a = 0; a < dimension; a++) {
            Arrays.fill(low[a], 0, count, 0);
            Arrays.fill(high[a], 0, count, 0);
        }
        double[] row = strongest;
        for (int slot = 0; slot < weights.width(); slot++) {
            weights.copySlot(slot, 0, count, row, 0);
            int sides = 0;
            for (int a = 0; a < dimension; a++) {
                int offset = Slots.offset(slot, a);
                add(Math.abs(offset), row, count, offset < 0 ? low[a] : high[a]);
                add(offset * Slots.offset(slot, (a + 1) % dimension), row, count, moments[a]);
                sides += Math.abs(offset);
            }
            add(1 - sides, row, count, sums);
        }
        for (int a = 0; a < dimension; a++) {
            int b = (a + 1) % dimension;
            for (int n = 0; n < count; n++) {
                double mean = Math.sqrt(Math.abs(low[a][n] + high[a][n])) * Math.sqrt(Math.abs(low[b][n] + high[b][n]));
                mixing = Math.abs(moments[a][n]) > mixing * mean ? Math.abs(moments[a][n]) / mean : mixing;
            }
        }
    }

    private static void add(int factor, double[] row, int count, double[] sum) {
        for (int n = 0; n < count && factor != 0; n++) {
            sum[n] += factor * row[n];
        }
    }

    /** Finds each point's strongest coupling |low| + |high|, its weak axis if it has one, and the sum of its weights. */
    private void compareAxes(Run run, RunStencils weights, int count) {
        double[] west = low[0];
        double[] east = high[0];
        double[] south = low[1];
        double[] north = high[1];
        double[] below = low[2];
        double[] above = high[2];
        boolean solid = dimension == 3;
        int each = run.length / count;
        points += solid ? run.length : 0;
        for (int n = 0; n < count; n++) {
            double x = Math.abs(west[n]) + Math.abs(east[n]);
            double y = Math.abs(south[n]) + Math.abs(north[n]);
            double z = Math.abs(below[n]) + Math.abs(above[n]);
            double most = Math.max(x, Math.max(y, z));
            double sum = sums[n] + (west[n] + east[n]) + (south[n] + north[n]) + (below[n] + above[n]);
            strongest[n] = most;
            if (solid && (x < WEAK * most || y < WEAK * most || z < WEAK * most)) {
                acrossPlanes[0] += x < WEAK * Math.min(y, z) ? each : 0;
                acrossPlanes[1] += y < WEAK * Math.min(x, z) ? each : 0;
                acrossPlanes[2] += z < WEAK * Math.min(x, y) ? each : 0;
            }
            if (-2 * sum > ROUNDING * most) {
                waviness = Math.max(waviness, -2 * sum / most);
            }
            if (most == 0 && weights.diagonal(n) == 0) {
                firstEmpty = Math.min(firstEmpty, run.start + n);
            }
        }
    }

    /** The extremes of a run are found by themselves, so that none depends on which runs a thread has seen. */
    private void measure(int axis, int count) {
        double[] before = low[axis];
        double[] after = high[axis];
        double least = 1;
        double most = 0;
        double lean = 0;
        for (int n = 0; n < count; n++) {
            double coupling = Math.abs(before[n]) + Math.abs(after[n]);
            double share = coupling / strongest[n];
            if (share < least) {
                least = share;
            }
            if (share > most) {
                most = share;
            }
            if (Math.abs(before[n] - after[n]) > lean * coupling) {
                lean = Math.abs(before[n] - after[n]) / coupling;
            }
            if (before[n] > 0 || after[n] > 0) {
                unsteadiness = Math.max(unsteadiness, Math.max(before[n], after[n]) / strongest[n]);
            }
        }
        leastShare[axis] = Math.min(leastShare[axis], least);
        mostShare[axis] = Math.max(mostShare[axis], most);
        peclet = Math.max(peclet, 2 * (double) operator.grid().lattice().cells(axis) * lean);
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
                if (mirror.isConstant()
                        ? weights.isConstant() && mirror.inSlot(0, opposite) == weights.inSlot(0, slot)
                        : theirs.i == run.i && theirs.length == run.length && mirror.borrows(opposite)) {
                    n += theirs.start + theirs.length - other;
                    continue;
                }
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
