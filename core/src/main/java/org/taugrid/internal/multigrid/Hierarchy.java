package org.taugrid.internal.multigrid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Pieces;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.mesh.Tree;

/**
 * One discrete problem: a whole grid, the root, with any levels of patches over it, and the coarser grids under it that
 * only speed the solve. Its unknowns are those that no finer level covers.
 *
 * <p>In norms, a level's residuals are weighted by its cell volume relative to the root's, so that they are measured by
 * what they do to the solution.
 */
public final class Hierarchy implements Cycled {
    private final Tree tree;
    private final CycleLevel finest;
    private final List<MgLevel> tiers;
    private final Cycle cycle;
    private final List<ResidualNorm> norms = new ArrayList<>();
    private final int[] starts;
    private final double excessUnit;
    private boolean settled;

    /** Takes a whole grid, already linked to those under it. */
    public Hierarchy(MgLevel root, Cycle cycle) {
        this(Tree.chain(List.of(root.grid)), List.of(root), List.of(Pieces.whole(root.grid)), cycle);
    }

    Hierarchy(Tree tree, List<MgLevel> tiers, List<List<Piece>> exposed, Cycle cycle) {
        this.tree = tree;
        this.tiers = List.copyOf(tiers);
        this.cycle = cycle;
        finest = generations();
        excessUnit = excessUnit(tiers.get(0));
        starts = new int[tiers.size() + 1];
        for (int level = 0; level < tiers.size(); level++) {
            MgLevel tier = tiers.get(level);
            norms.add(new ResidualNorm(tier, tier.target(), Pieces.of(tier.grid, exposed.get(level))));
            starts[level + 1] = Math.addExact(starts[level], tier.grid.size());
        }
    }

    private CycleLevel generations() {
        Map<Integer, List<MgLevel>> byDepth = new TreeMap<>();
        for (int node = 1; node < tiers.size(); node++) {
            byDepth.computeIfAbsent(tree.depth(node), depth -> new ArrayList<>())
                    .add(tiers.get(node));
        }
        CycleLevel level = tiers.get(0);
        for (List<MgLevel> patches : byDepth.values()) {
            level = new AmrLevel(patches, level);
        }
        return level;
    }

    public Tree tree() {
        return tree;
    }

    private CoarseGridCorrection link(int level) {
        return Objects.requireNonNull(tiers.get(level).down);
    }

    public List<MgLevel> tiers() {
        return tiers;
    }

    public MgLevel top() {
        return tiers.get(tiers.size() - 1);
    }

    /** Returns the unknowns of a level that no finer one covers. */
    public List<Piece> exposed(int level) {
        return norms.get(level).pieces().list();
    }

    /** Returns the depth, the grids under the root included. */
    @Override
    public int levels() {
        int levels = 0;
        for (CycleLevel level = finest; level != null; level = level.coarser()) {
            levels++;
        }
        return levels;
    }

    /** Returns the points held, those of the grids under the root included. */
    @Override
    public long points() {
        long points = starts[tiers.size()];
        for (MgLevel tier = tiers.get(0).coarser(); tier != null; tier = tier.coarser()) {
            points += tier.grid.size();
        }
        return points;
    }

    @Override
    public Lattice lattice() {
        return top().grid().lattice();
    }

    @Override
    public boolean hasPatches() {
        return tiers.size() > 1;
    }

    @Override
    public boolean isNonlinear() {
        return top().isNonlinear();
    }

    @Override
    public void lookForHotSpots() {
        tiers.forEach(MgLevel::lookForHotSpots);
        for (MgLevel tier = tiers.get(0).coarser(); tier != null; tier = tier.coarser()) {
            tier.lookForHotSpots();
        }
    }

    public boolean isFloating() {
        return tiers.get(0).isFloating();
    }

    /** Returns whether one set of equations is relaxed and another transferred, so that no residual tends to zero. */
    @Override
    public boolean isDoublyDiscretized() {
        return top().equations.size() > 1;
    }

    @Override
    public boolean correctsDefect() {
        return tiers.get(0).target().defect != null || top().target().defect != null;
    }

    /** Notes that the approximation was changed from outside. */
    public void touch() {
        settled = false;
    }

    /** Makes the levels agree where they overlap, and linearizes about the result. */
    public void settle() {
        if (settled) {
            return;
        }
        for (int level = tiers.size() - 1; level > 0; level--) {
            link(level).inject();
        }
        for (int level = 0; level < tiers.size(); level++) {
            if (level > 0) {
                link(level).edges.renew();
                link(level).balanceFluxes();
            }
            if (tiers.get(level).isNonlinear()) {
                tiers.get(level).relinearize();
            }
            tiers.get(level).correctDefect();
        }
        settled = true;
    }

    @Override
    public void cycle() {
        if (top().isNonlinear() || correctsDefect() || tree.branches()) {
            settle();
        }
        cycle.run(finest);
        settled = false;
    }

    @Override
    public void queueNorm() {
        settle();
        for (int level = 0; level < tiers.size(); level++) {
            norms.get(level).queue();
            if (tiers.size() > 1) {
                tiers.get(level).pass.flush();
            }
        }
    }

    @Override
    public double queuedNorm() {
        double norm = 0;
        for (int level = 0; level < tiers.size(); level++) {
            norm = Math.hypot(norm, weight(level) * norms.get(level).value());
        }
        return norm;
    }

    @Override
    public double residualNorm() {
        settle();
        double norm = 0;
        for (int level = 0; level < tiers.size(); level++) {
            norm = Math.hypot(norm, weight(level) * norms.get(level).measure());
        }
        return norm;
    }

    /** Returns the residual norm that rounding alone would leave. */
    @Override
    public double roundOffFloor() {
        double norm = 0;
        for (int level = 0; level < tiers.size(); level++) {
            norm = Math.hypot(norm, weight(level) * norms.get(level).floor());
        }
        return norm;
    }

    /** Returns the residual norm of the state that is zero inside and meets the Dirichlet data. */
    @Override
    public double referenceNorm() {
        double[] current = new double[size()];
        read(current);
        for (MgLevel tier : tiers) {
            Grid grid = tier.grid;
            for (int id = 0; id < grid.runCount(); id++) {
                Run run = grid.run(id);
                Arrays.fill(tier.u, run.start, run.start + run.length, 0);
            }
        }
        settled = false;
        try {
            return residualNorm();
        } finally {
            write(current);
        }
    }

    private double weight(int level) {
        return tree.grid(level).lattice().cellVolume() / tree.grid(0).lattice().cellVolume();
    }

    /** Adds a constant to the approximation. */
    public void raise(double constant) {
        for (MgLevel tier : tiers) {
            double[] u = tier.solution();
            for (int point = 0; point < u.length; point++) {
                u[point] += constant;
            }
        }
        settled = false;
    }

    /** Counts every level's points, and one more entry for the source taken from floating data. */
    @Override
    public int size() {
        return starts[tiers.size()] + 1;
    }

    /** Returns a power of two that gives a source the units of the solution, so that norms of the vector mean something. */
    private static double excessUnit(MgLevel root) {
        if (!root.isFloating()) {
            return 1;
        }
        return Math.scalb(
                1.0,
                -Math.getExponent(
                        root.relaxed().operator.weights(root.grid.run(0)).diagonal(0)));
    }

    @Override
    public void read(double[] into) {
        for (int level = 0; level < tiers.size(); level++) {
            double[] u = tiers.get(level).solution();
            copy(u, 0, into, starts[level], u.length);
        }
        into[size() - 1] = top().excess * excessUnit;
    }

    @Override
    public void write(double[] from) {
        double change = from[size() - 1] / excessUnit - top().excess;
        for (int level = 0; level < tiers.size(); level++) {
            double[] u = tiers.get(level).solution();
            copy(from, starts[level], u, 0, u.length);
            tiers.get(level).takeAway(change);
        }
        settled = false;
    }

    private void copy(double[] from, int start, double[] to, int at, int length) {
        int parts = top().workers.shares(length / 16);
        top().workers.run(parts, (part, worker) -> {
            int skip = (int) ((long) length * part / parts);
            System.arraycopy(from, start + skip, to, at + skip, (int) (length * (part + 1L) / parts) - skip);
        });
    }

    @Override
    public void residual(double[] into) {
        settle();
        into[size() - 1] = 0;
        for (int level = 0; level < tiers.size(); level++) {
            norms.get(level).write(weight(level), into, starts[level]);
        }
    }

    @Override
    public void inParallel(int count, IntConsumer task) {
        top().workers.forEach(count, size(), (index, worker) -> task.accept(index));
    }
}
