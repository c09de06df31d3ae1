package org.taugrid.internal.multigrid;

import java.util.function.IntConsumer;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.stencil.Kernels;
import org.taugrid.internal.operator.stencil.StencilMatrix;
import org.taugrid.spi.Level;

/** A level as a smoother sees it. */
final class SmootherView implements Level {
    private final MgLevel tier;
    private final Grid grid;
    private final StencilMatrix operator;
    private final double[] f;
    private final Pass.Stage residualStage = this::residualOfSpans;
    private final Pass.Stage correctionStage = this::correctSpans;
    private final Points points = new Single();
    private Colour[] colours = {};
    private double[] vector = {};
    private double vectorWeight;

    SmootherView(MgLevel tier) {
        this.tier = tier;
        grid = tier.grid;
        operator = tier.relaxed().operator;
        f = tier.relaxed().f;
    }

    @Override
    public void relaxRedBlack(double weight) {
        if (colours.length == 0 || colours[0].weight != weight || (colours.length == 2) != operator.isStar()) {
            colours = colours(weight);
        }
        for (Colour colour : colours) {
            tier.pass.add(colour, 1);
        }
        tier.work.add(grid.unknowns());
    }

    /** Diagonal neighbours in adjacent slabs have one colour, so a box stencil takes odd and even slabs in turn. */
    private Colour[] colours(double weight) {
        return operator.isStar()
                ? new Colour[] {new Colour(0, -1, weight), new Colour(1, -1, weight)}
                : new Colour[] {
                    new Colour(0, 0, weight),
                    new Colour(0, 1, weight),
                    new Colour(1, 0, weight),
                    new Colour(1, 1, weight)
                };
    }

    private final class Colour implements Pass.Stage {
        private final int parity;
        private final int slabParity;
        private final double weight;

        Colour(int parity, int slabParity, double weight) {
            this.parity = parity;
            this.slabParity = slabParity;
            this.weight = weight;
        }

        @Override
        public void run(int firstSpan, int endSpan, int worker) {
            if (slabParity < 0 || (grid.layout().span(firstSpan).low(grid.dimension() - 1) & 1) == slabParity) {
                for (int id = grid.firstRun(firstSpan); id < grid.firstRun(endSpan); id++) {
                    Run run = grid.run(id);
                    int first = (int) (run.i + run.j + run.k + parity) & 1;
                    Kernels.relax(run, operator.weights(run), first, 2, weight, tier.u, f);
                }
            }
        }
    }

    @Override
    public void relaxInOrder(boolean forward, double weight) {
        double[] u = tier.solution();
        for (int n = 0; n < grid.runCount(); n++) {
            Run run = grid.run(forward ? n : grid.runCount() - 1 - n);
            Kernels.relax(run, operator.weights(run), forward ? 0 : run.length - 1, forward ? 1 : -1, weight, u, f);
        }
        tier.work.add(grid.unknowns());
    }

    @Override
    public void residual(double[] into) {
        vector = checked(into);
        tier.pass.add(residualStage, 1);
        tier.pass.flush();
        tier.work.add(grid.unknowns());
    }

    private double[] checked(double[] array) {
        if (array.length < size()) {
            throw new IllegalArgumentException("the array has " + array.length + " entries, and size() is " + size());
        }
        return array;
    }

    private void residualOfSpans(int firstSpan, int endSpan, int worker) {
        for (int id = grid.firstRun(firstSpan); id < grid.firstRun(endSpan); id++) {
            Run run = grid.run(id);
            Kernels.combine(run, operator.weights(run), 0, run.length, -1, tier.u, f, vector, run.start);
        }
    }

    @Override
    public void correct(double[] change, double weight) {
        vector = checked(change);
        vectorWeight = weight;
        tier.pass.add(correctionStage, 0);
        tier.pass.flush(); // the smoother is free to overwrite its array
    }

    private void correctSpans(int firstSpan, int endSpan, int worker) {
        double[] u = tier.u;
        for (int id = grid.firstRun(firstSpan); id < grid.firstRun(endSpan); id++) {
            Run run = grid.run(id);
            for (int point = run.start; point < run.start + run.length; point++) {
                u[point] += vectorWeight * vector[point];
            }
        }
    }

    @Override
    public Points points() {
        tier.pass.flush();
        tier.work.add(grid.unknowns());
        return points;
    }

    private final class Single implements Points {
        @Override
        public double residual(int point) {
            Run run = operator.runOf(point);
            return f[point] - Kernels.product(run, operator.weights(run), point - run.start, tier.u);
        }

        @Override
        public void correct(int point, double change) {
            if (!isUnknown(point)) {
                throw new IllegalArgumentException("point " + point + " is not an unknown, so it cannot be corrected");
            }
            tier.u[point] += change;
        }

        @Override
        public void residuals(int point, int count, double[] into, int at) {
            Run run = runHolding(point, count);
            if (count == 1) {
                into[at] = residual(point);
            } else {
                Kernels.combine(run, operator.weights(run), point - run.start, count, -1, tier.u, f, into, at);
            }
        }

        @Override
        public void correct(int point, int count, double[] change, int at) {
            runHolding(point, count);
            double[] u = tier.u;
            for (int n = 0; n < count; n++) {
                u[point + n] += change[at + n];
            }
        }

        private Run runHolding(int point, int count) {
            Run run = operator.runOf(point);
            if (count < 0 || count > run.start + run.length - point) {
                throw new IllegalArgumentException(count + " unknowns from point " + point
                        + " on were asked for, and runLength is " + runLength(point));
            }
            return run;
        }
    }

    @Override
    public int dimension() {
        return operator.dimension();
    }

    @Override
    public int size() {
        return operator.size();
    }

    @Override
    public boolean isUnknown(int point) {
        return operator.isUnknown(point);
    }

    @Override
    public long index(int point, int axis) {
        return operator.index(point, axis);
    }

    @Override
    public int neighbour(int point, int dx, int dy, int dz) {
        return operator.neighbour(point, dx, dy, dz);
    }

    @Override
    public double weight(int point, int dx, int dy, int dz) {
        return operator.weight(point, dx, dy, dz);
    }

    @Override
    public int runLength(int point) {
        return operator.runLength(point);
    }

    @Override
    public void weights(int point, int dx, int dy, int dz, double[] into, int at) {
        operator.weights(point, dx, dy, dz, into, at);
    }

    @Override
    public void inParallel(int count, IntConsumer task) {
        operator.inParallel(count, task);
    }
}
