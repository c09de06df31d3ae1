package org.taugrid.internal.operator.stencil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.simd.VectorKernels;
import org.taugrid.spi.Matrix;

/** The linear, or linearized, operator of a grid: weights for each of its runs, with the boundary already in them. */
public final class StencilMatrix implements Matrix {
    private final Grid grid;
    private final Workers workers;
    private final RunStencils[] weights;
    private final double[] boundaryTerms;
    private final double[] normScales;
    private final List<Grid> finerGrids = new ArrayList<>();
    private volatile Run[] runOfPoint = new Run[0];
    private double[] rowFactors = {};
    private volatile @Nullable RunStencils lastConstant;
    private volatile boolean anchored;
    private volatile boolean star = true;

    /** By slot, the weights with which the scheme averages the source; empty if it takes it at the point. */
    volatile double[] sourceWeights = new double[0];

    /** The stencil of every interior point, once the scheme has been seen to read nothing that varies. */
    volatile @Nullable RunStencils everywhere;

    /** An operator whose weights are yet to be {@linkplain #set set}. */
    public StencilMatrix(Grid grid, Workers workers) {
        this.grid = grid;
        this.workers = workers;
        weights = new RunStencils[grid.runCount()];
        boundaryTerms = new double[grid.runCount()];
        normScales = new double[grid.runCount()];
        Arrays.fill(normScales, 1);
    }

    public Grid grid() {
        return grid;
    }

    public RunStencils weights(Run run) {
        return weights[run.id];
    }

    /** Stores full boxes as a run's weights: one for each of its points, or one for all. */
    public void set(Run run, double[] boxes, int count) {
        RunStencils packed = RunStencils.pack(dimension(), boxes, count, weights[run.id], () -> starsBefore(run));
        // Rows that share one stencil find it in the cache.
        RunStencils shared = lastConstant;
        if (packed.isConstant() && run.length > 1) {
            packed = shared != null && Arrays.equals(shared.values, packed.values) ? shared : packed;
            if (packed != shared) {
                lastConstant = packed;
            }
        }
        weights[run.id] = packed;
        if (star && !weights[run.id].isStar()) {
            star = false;
        }
    }

    /** Another thread may not have set them yet, which costs a little memory and changes no value. */
    private List<VectorKernels.@Nullable Star> starsBefore(Run run) {
        List<VectorKernels.@Nullable Star> stars = new ArrayList<>();
        for (int axis = 1; axis < dimension(); axis++) {
            int point = run.start + run.steps[Slots.along(axis, -1)];
            Run other = grid.runOf(point);
            RunStencils theirs = other.start == point && other.length == run.length ? weights[other.id] : null;
            stars.add(theirs == null ? null : theirs.star);
        }
        return stars;
    }

    void set(Run run, RunStencils shared) {
        weights[run.id] = shared;
    }

    void close(Run run, double boundaryTerm, double normScale) {
        boundaryTerms[run.id] = boundaryTerm;
        normScales[run.id] = normScale;
    }

    /** Returns what boundary data add to the right-hand side of a run's one point. */
    double boundaryTerm(Run run) {
        return boundaryTerms[run.id];
    }

    /**
     * Returns the factor on a run's residuals in norms. An equation very near a cut has huge weights, and would
     * otherwise drown all the others.
     */
    public double normScale(Run run) {
        return normScales[run.id];
    }

    /** Has residuals measured as they were before the rows were scaled: each times its point's factor. */
    public void measureWith(double[] factors) {
        rowFactors = factors;
    }

    /** Applies any such factors to the residuals of {@code count} points from one on. */
    public void unscale(double[] residuals, int point, int count) {
        for (int n = 0; n < count && rowFactors.length > 0; n++) {
            residuals[n] *= rowFactors[point + n];
        }
    }

    /** Notes that something other than Dirichlet data fixes the level of the solution. */
    public void anchor() {
        if (!anchored) {
            anchored = true;
        }
    }

    /** Notes a finer grid, which takes over the point sources that it holds. */
    public void leaveSourcesTo(Grid finer) {
        finerGrids.add(finer);
    }

    /** Returns whether a point source at a position is this grid's to carry. */
    boolean carriesSourceAt(double[] position) {
        return grid.holdsCellAt(position) && finerGrids.stream().noneMatch(finer -> finer.holdsCellAt(position));
    }

    /** Returns whether a constant can be added to any solution. */
    public boolean isFloating() {
        return !anchored && grid.isWhole() && !grid.hasDirichletData();
    }

    /** Returns whether no point is coupled to a diagonal neighbour. */
    public boolean isStar() {
        return star;
    }

    @Override
    public int dimension() {
        return grid.dimension();
    }

    @Override
    public int size() {
        return grid.size();
    }

    @Override
    public boolean isUnknown(int point) {
        return grid.kind(point).isUnknown();
    }

    @Override
    public long index(int point, int axis) {
        Run run = runOf(point);
        return run.index(axis) + (axis == 0 ? point - run.start : 0);
    }

    @Override
    public int neighbour(int point, int dx, int dy, int dz) {
        int slot = Slots.of(dx, dy, dz);
        int[] steps = runOf(point).steps;
        return slot == Slots.CENTRE ? point : slot >= steps.length || steps[slot] == 0 ? -1 : point + steps[slot];
    }

    @Override
    public double weight(int point, int dx, int dy, int dz) {
        Run run = runOf(point);
        return weights[run.id].inSlot(point - run.start, Slots.of(dx, dy, dz));
    }

    @Override
    public int runLength(int point) {
        Run run = runOf(point);
        return run.start + run.length - point;
    }

    @Override
    public void weights(int point, int dx, int dy, int dz, double[] into, int at) {
        Run run = runOf(point);
        weights[run.id].copySlot(Slots.of(dx, dy, dz), point - run.start, run.start + run.length - point, into, at);
    }

    @Override
    public void inParallel(int count, IntConsumer task) {
        workers.forEach(count, size(), (index, worker) -> task.accept(index));
    }

    /** Returns an unknown's run, from a table that only plugins working point by point ever cause to be made. */
    public Run runOf(int point) {
        Run[] table = runOfPoint;
        Run run = (table.length == 0 ? tabulateRuns() : table)[point];
        if (run == null) {
            throw new IllegalArgumentException("point " + point + " is not an unknown, so it has no equation");
        }
        return run;
    }

    private synchronized Run[] tabulateRuns() {
        if (runOfPoint.length == 0) {
            Run[] table = new Run[size()];
            for (int id = 0; id < grid.runCount(); id++) {
                Run run = grid.run(id);
                Arrays.fill(table, run.start, run.start + run.length, run);
            }
            runOfPoint = table;
        }
        return runOfPoint;
    }
}
