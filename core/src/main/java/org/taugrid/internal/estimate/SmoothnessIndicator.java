package org.taugrid.internal.estimate;

import java.util.List;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Closure;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Link;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.mesh.Tree;

/**
 * Tells how smooth a solution is from how its largest second difference falls when the mesh size is halved: by 4 if it
 * is smooth, by 2 at a kink, by 2^α at a singularity like r^α, and not at all in a layer that is not resolved. Being
 * local, this is blind to the smooth errors that blur a comparison of the solutions themselves.
 */
public final class SmoothnessIndicator {
    private static final double SMOOTH = 4;

    private static final int LINE = 24;

    /** First differences fall by 2, give or take a fifth, unless the gradient is infinite. */
    private static final double STEEPENS = 1.5;

    private SmoothnessIndicator() {}

    /** Returns that fall for the first of some twins on a level's uncovered part. */
    static double fall(List<CompositeField> twins, int level) {
        // The solution is least true on the scale of its own mesh, so it is sampled on its twins' if there are two.
        int coarsest = Math.min(2, twins.size() - 1);
        LevelField coarse = sampled(twins, coarsest, level);
        LevelField fine = sampled(twins, coarsest - 1, level);
        double steps = ratio(largestStep(coarse), largestStep(fine));
        return Math.min(steps < STEEPENS ? steps : SMOOTH, ratio(of(coarse), of(fine)));
    }

    /** Second differences do not span a jump, and so say little of a singularity on it. Returns the largest first difference beside one. */
    private static double largestStep(LevelField level) {
        double largest = 0;
        for (Piece piece : level.grid().fit().region().isEmpty() ? List.<Piece>of() : level.exposed()) {
            Run run = piece.run();
            Closure closure = run.closure;
            for (int n = 0; closure != null && n < 2 * level.grid().dimension(); n++) {
                Link link = closure.link(n / 2, Slots.side(n, 0));
                if (link != null
                        && link.kind() == Link.Kind.JUMP
                        && link.pieces().size() == 2
                        && link.passages().isEmpty()) {
                    int next = run.start + run.steps[Slots.along(n / 2, Slots.side(n, 0))];
                    largest = Math.max(largest, Math.abs(level.values()[next] - level.values()[run.start]));
                }
            }
        }
        return largest;
    }

    /**
     * Returns the fall under the deepest patch, if the tree is deep enough to tell it from the grids below. Beside a very
     * strong singularity a discrete solution is like log r, whose roughness falls by equal steps rather than a ratio.
     */
    static double fallAtTip(CompositeField solution) {
        Tree tree = solution.tree();
        int node = tree.size() - 1;
        if (tree.branches() || node < 5) {
            return SMOOTH;
        }
        double[] sizes = new double[3];
        for (int n = 0; n < sizes.length; n++) {
            LevelField level = solution.levels().get(node - 2 - n);
            Lattice lattice = level.grid().lattice();
            Region under = lattice.corners(lattice.growCells(
                    lattice.cellsOver(tree.grid(node).lattice(), tree.grid(node).cells()), 1));
            sizes[n] =
                    of(new LevelField(level.grid(), level.fields(), level.grid().pieces(under)));
        }
        return Math.min(
                ratio(sizes[1], sizes[0]),
                sizes[1] > 1.02 * sizes[0] ? ratio(sizes[2] - sizes[1], sizes[1] - sizes[0]) : 1);
    }

    /**
     * Returns about the largest error of interpolating beside a piece's point n, where the source jumps. A kink in the middle of a cell
     * gives 3/8 of the fourth difference, and one on a point 1/32.
     */
    public static double betweenPoints(Grid grid, double[] u, Piece piece, int n) {
        double largest = 0;
        for (int a = 0; a < grid.dimension(); a++) {
            long[] at = {piece.i() + n, piece.run().j, piece.run().k};
            at[a] -= 2;
            double difference = 0;
            for (int weight : new int[] {1, -4, 6, -4, 1}) {
                int point = grid.layout().number(at[0], at[1], at[2]);
                difference += point < 0 || !grid.kind(point).hasValue() || grid.isBarrier(point) || grid.isFitted(point)
                        ? Double.NaN
                        : weight * u[point];
                at[a]++;
            }
            largest = Math.abs(difference) > largest ? Math.abs(difference) : largest;
        }
        return largest / 4;
    }

    /** Returns the largest such error on a level's uncovered part. */
    static double betweenPoints(LevelField level) {
        Region rough = level.grid().roughPoints();
        double largest = 0;
        for (Piece piece : rough.isEmpty() ? List.<Piece>of() : level.exposed()) {
            for (int n = 0; n < piece.length(); n++) {
                if (rough.contains(piece.i() + n, piece.run().j, piece.run().k)) {
                    largest = Math.max(largest, betweenPoints(level.grid(), level.values(), piece, n));
                }
            }
        }
        return largest;
    }

    /** Returns whether a 2D level is about as rough as at its worst along a line, rather than at a few points. */
    static boolean isAlongLine(LevelField level) {
        double half = of(level) / 2;
        long rough = 0;
        for (Piece piece : level.grid().dimension() == 2 ? level.exposed() : List.<Piece>of()) {
            for (int n = 0; n < piece.length() && rough <= LINE; n++) {
                rough += of(level.grid(), level.values(), new Piece(piece.run(), piece.skip() + n, 1)) > half ? 1 : 0;
            }
        }
        return rough > LINE;
    }

    private static double ratio(double coarse, double fine) {
        return coarse / fine < SMOOTH ? Math.max(1, coarse / fine) : SMOOTH;
    }

    private static LevelField sampled(List<CompositeField> twins, int twin, int level) {
        LevelField own = twins.get(0).levels().get(level);
        LevelField other = twins.get(twin).levels().get(level);
        return twin == 0
                ? own
                : other.with(own.carriedOnto(
                        other.grid(), other.fields(), 4, twins.get(0).workers()));
    }

    static boolean isBelow(LevelField level, double bound) {
        for (Piece piece : level.exposed()) {
            if (of(level.grid(), level.values(), piece) >= bound) {
                return false;
            }
        }
        return bound > 0;
    }

    static double of(LevelField level) {
        double largest = 0;
        for (Piece piece : level.exposed()) {
            largest = Math.max(largest, of(level.grid(), level.values(), piece));
        }
        return largest;
    }

    /** Returns the largest second difference on a piece. */
    public static double of(Grid grid, double[] u, Piece piece) {
        Run run = piece.run();
        double largest = 0;
        for (int a = 0; a < grid.dimension(); a++) {
            int back = Slots.along(a, -1);
            int ahead = Slots.along(a, 1);
            if (isOpen(grid, run, back) && isOpen(grid, run, ahead)) {
                largest = along(u, piece, run.steps[back], run.steps[ahead], largest);
            }
        }
        return largest;
    }

    private static boolean isOpen(Grid grid, Run run, int slot) {
        return run.closure == null
                || (run.steps[slot] != 0
                        && !run.closure.isSevered(slot)
                        && grid.kind(run.start + run.steps[slot]).hasValue());
    }

    private static double along(double[] u, Piece piece, int back, int ahead, double least) {
        double largest = least;
        for (int p = piece.start(); p < piece.start() + piece.length(); p++) {
            double second = Math.abs(u[p + back] - 2 * u[p] + u[p + ahead]);
            if (second > largest) {
                largest = second;
            }
        }
        return largest;
    }
}
