package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.index.SplitOrder;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.parallel.PerWorker;

/**
 * A whole grid's u, f and weights in {@link SplitOrder}, for linear equations under the engine's red-black sweep and separable
 * transfers. Rows are reordered in place by stages of the {@link Pass}, while they are in the cache. Whatever does not come
 * through here finds the natural order, which the pass restores.
 */
public final class SplitLevel {
    /** Halves of shorter rows are too short for the vector loops. */
    private static final int SHORTEST_ROW = 33;

    public final SplitOrder order;

    private final StencilOperator operator;
    private final Grid grid;
    private final StencilMatrix matrix;
    private final double[] f;
    private final PerWorker<double[]> rooms;

    // By 2 × run + the parity of the point's place in the run: where those points begin, how many there are, and their
    // steps.
    private final int[] starts;
    private final int[] counts;
    private final int[][] steps;

    /** By run, the parity of its first point's indices' sum. */
    private final byte[] colours;

    // The order that the arrays will be in, once all that is queued has run.
    private boolean solutionIsSplit;
    private boolean rightSideIsSplit;

    static boolean suits(Grid grid) {
        return grid.layout().isBox() && grid.layout().longestSpan() >= SHORTEST_ROW;
    }

    SplitLevel(StencilOperator operator) {
        this.operator = operator;
        grid = operator.grid;
        matrix = operator.target().matrix;
        f = operator.target().f;
        order = new SplitOrder(grid.layout().longestSpan());
        rooms = new PerWorker<>(operator.workers, () -> new double[order.length() + 2]);
        starts = new int[2 * grid.runCount()];
        counts = new int[starts.length];
        steps = new int[starts.length][];
        colours = new byte[grid.runCount()];
        for (int id = 0; id < grid.runCount(); id++) {
            halve(grid.run(id));
        }
        operator.workers.forEach(
                grid.runCount(),
                grid.size(),
                (id, worker) -> matrix.weights(grid.run(id)).split(grid.run(id).length, rooms.get(worker)));
    }

    private void halve(Run run) {
        colours[run.id] = (byte) ((run.i + run.j + run.k) & 1);
        Run last = grid.run(Math.max(0, run.id - 1));
        boolean alike = last != run && last.steps == run.steps && last.i == run.i && last.length == run.length;
        for (int parity = 0; parity < Math.min(2, run.length); parity++) {
            int half = 2 * run.id + parity;
            int point = run.start + parity;
            starts[half] = order.number(point);
            counts[half] = (run.length + 1 - parity) >> 1;
            steps[half] = alike ? steps[half - 2] : new int[run.steps.length];
            for (int slot = 0; slot < run.steps.length && !alike; slot++) {
                steps[half][slot] = order.number(point + run.steps[slot]) - starts[half];
            }
        }
    }

    /** Returns whether u will be split, once all that is queued has run. */
    boolean holdsSolution() {
        return solutionIsSplit;
    }

    /** Queues a stage that finds u and f split. */
    public void queue(Pass.Stage stage, int reach) {
        orderSolution(true);
        orderRightSide(true);
        operator.pass.addAsIs(stage, reach);
    }

    /** Queues a stage that writes every unknown of u, split. It finds only the other points in their places. */
    void queueOverwriting(Pass.Stage stage) {
        if (!solutionIsSplit) {
            operator.pass.addAsIs(this::splitAllButUnknowns, 0);
            solutionIsSplit = true;
        }
        operator.pass.addAsIs(stage, 0);
    }

    private void splitAllButUnknowns(int firstSpan, int endSpan, int worker) {
        double[] u = operator.u[0];
        for (int span = firstSpan; span < endSpan; span++) {
            int id = grid.firstRun(span);
            int start = grid.layout().start(span);
            if (grid.firstRun(span + 1) == id + 1 && grid.run(id).length == order.length() - 2) {
                u[start + order.position(order.length() - 1)] = u[start + order.length() - 1];
            } else {
                order.split(u, start, rooms.get(worker));
            }
        }
    }

    /** Notes that u is about to be cleared, which leaves it in any order. */
    void solutionCleared() {
        solutionIsSplit = true;
    }

    /** Notes that f is about to be overwritten, in one order or the other. */
    void rightSideReplaced(boolean split) {
        rightSideIsSplit = split;
    }

    void splitRightSide(int span, int worker) {
        order.split(f, grid.layout().start(span), rooms.get(worker));
    }

    void orderSolution(boolean split) {
        if (solutionIsSplit != split) {
            solutionIsSplit = split;
            operator.pass.addAsIs((first, end, worker) -> reorder(operator.u[0], split, first, end, worker), 0);
        }
    }

    void orderRightSide(boolean split) {
        if (rightSideIsSplit != split) {
            rightSideIsSplit = split;
            operator.pass.addAsIs((first, end, worker) -> reorder(f, split, first, end, worker), 0);
        }
    }

    private void reorder(double[] values, boolean split, int firstSpan, int endSpan, int worker) {
        for (int span = firstSpan; span < endSpan; span++) {
            if (split) {
                order.split(values, span * order.length(), rooms.get(worker));
            } else {
                order.merge(values, span * order.length(), rooms.get(worker));
            }
        }
    }

    /** Relaxes the points of some spans whose indices' sum has a parity. */
    void relax(int firstSpan, int endSpan, int colour, double weight, int worker) {
        double[] room = rooms.get(worker);
        for (int id = grid.firstRun(firstSpan); id < grid.firstRun(endSpan); id++) {
            int parity = colours[id] ^ colour;
            int half = 2 * id + parity;
            if (counts[half] > 0) {
                RunStencils weights = matrix.weights(id);
                Kernels.relaxAtOnce(
                        starts[half],
                        counts[half],
                        steps[half],
                        weights,
                        weights.starts(parity),
                        weight,
                        operator.u[0],
                        f,
                        room);
            }
        }
    }

    /** Writes a span's residuals, split, to {@code out[at…]}, and zeros where it has no unknown. */
    public void residuals(int span, double[] out, int at) {
        int shift = at - span * order.length();
        int[] next = {at, at + order.evens()};
        for (int half = 2 * grid.firstRun(span); half < 2 * grid.firstRun(span + 1); half++) {
            if (counts[half] > 0) {
                int first = starts[half] + shift;
                int side = first < at + order.evens() ? 0 : 1;
                Arrays.fill(out, next[side], first, 0);
                residualsOfHalf(half, out, first);
                next[side] = first + counts[half];
            }
        }
        Arrays.fill(out, next[0], at + order.evens(), 0);
        Arrays.fill(out, next[1], at + order.length(), 0);
    }

    /** Runs what is queued, and leaves u and f split. */
    void flush() {
        orderSolution(true);
        orderRightSide(true);
        operator.pass.flushAsIs();
    }

    /** Returns where a run's point n is. */
    int point(Run run, int n) {
        return starts[2 * run.id + (n & 1)] + (n >> 1);
    }

    /** Returns its residual. */
    double residual(Run run, int n) {
        RunStencils weights = matrix.weights(run);
        int point = point(run, n);
        return f[point]
                - Kernels.product(
                        point,
                        steps[2 * run.id + (n & 1)],
                        weights.values,
                        weights.starts(n),
                        weights.offset(n),
                        operator.u[0]);
    }

    /** Writes a run's residuals to the start of an array, in their natural order. */
    void residualsInOrder(Run run, double[] out, int worker) {
        residualsOfRun(run.id, out);
        new SplitOrder(run.length).merge(out, 0, rooms.get(worker));
    }

    /** Writes the residuals of the run with a number to the start of an array, split. */
    public void residualsOfRun(int id, double[] out) {
        residualsOfHalf(2 * id, out, 0);
        if (counts[2 * id + 1] > 0) {
            residualsOfHalf(2 * id + 1, out, counts[2 * id]);
        }
    }

    private void residualsOfHalf(int half, double[] out, int at) {
        RunStencils weights = matrix.weights(half >> 1);
        Kernels.combine(
                starts[half],
                counts[half],
                steps[half],
                weights,
                weights.starts(half),
                0,
                -1,
                operator.u[0],
                f,
                out,
                at);
    }
}
