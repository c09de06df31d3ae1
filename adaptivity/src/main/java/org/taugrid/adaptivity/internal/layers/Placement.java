package org.taugrid.adaptivity.internal.layers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.adaptivity.internal.mesh.Refinement;
import org.taugrid.adaptivity.internal.mesh.RotatedPatch;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Frame;
import org.taugrid.internal.index.OwnedBox;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Problem;

/** Decides where rotated patches go: on the oblique ridges where they cost far less than square cells would. */
public final class Placement {
    /** A strip has at least this many cells along it, so that its overlaps are a small part. */
    private static final double CELLS_ALONG = 30;

    /** All the strips together have at least this many, so that they are narrow. */
    private static final double CELLS_IN_ALL = 60;

    /** The points that a strip and the region under it cost for each cell along it, before any refinement. */
    private static final double OVERHEAD = 100;

    /** A straight layer closer than this angle to an axis is left to upright semi-refinement. */
    private static final double UPRIGHT = 0.01;

    /** A strip reaches at least this share of the layers' length to either side, to take in their tails. */
    private static final double FLANK = 0.04;

    private final Problem problem;
    private final Domain domain;
    private final Grid whole;
    private final Refinement squares;

    /** Takes a whole grid with its equations assembled, and the present levels. */
    public Placement(Problem problem, Grid whole, Refinement squares) {
        this.problem = problem;
        domain = problem.domain();
        this.whole = whole;
        this.squares = squares;
    }

    /** Returns the strips for some spots, within a budget of points; the present ones if they are about as good. */
    public List<RotatedPatch> place(
            List<Ridges.Spot> spots, List<RotatedPatch> present, double budget, int fixedLevel) {
        // Each place is taken to keep its share of the points as they grow to the budget.
        double growth = budget / spots.stream().mapToDouble(Ridges.Spot::cost).sum();
        List<Ridges.Ridge> ridges = Ridges.among(spots, 2 * OVERHEAD * CELLS_ALONG / growth).stream()
                .map(this::alongFlow)
                .filter(ridge -> Math.abs(ridge.frame().cos() * ridge.frame().sin()) + ridge.bend() > UPRIGHT)
                .toList();
        if (ridges.isEmpty()) {
            return present;
        }
        double total = 2 * ridges.stream().mapToDouble(Ridges.Ridge::halfLength).sum();
        double spacing = Math.min(total / CELLS_IN_ALL, total / ridges.size() / CELLS_ALONG);
        int level = fixedLevel < 0 ? squares.background() : Math.max(squares.root(), fixedLevel);
        while (fixedLevel < 0 && spacing(level) > spacing) {
            level++;
        }
        double overhead = OVERHEAD * total / spacing(level);
        if (overhead > budget / 3
                || growth * ridges.stream().mapToDouble(Ridges.Ridge::cost).sum() < 2 * overhead) {
            return present;
        }
        List<RotatedPatch> strips = new ArrayList<>();
        boolean same = ridges.size() == present.size() && present.get(0).level() >= level;
        for (Ridges.Ridge ridge : ridges) {
            RotatedPatch strip =
                    strip(ridge, level, Math.max(4 * RotatedPatch.HALF_WIDTH * spacing(level), FLANK * total));
            same &= present.stream().anyMatch(old -> serves(old, ridge));
            if (strip.obstacle(whole).isEmpty()) {
                strips.add(strip);
            }
        }
        // A layer that passes from a strip to upright grids costs more in convergence there than the strip saves.
        for (int before = -1; strips.size() != before; ) {
            before = strips.size();
            List<RotatedPatch> all = List.copyOf(strips);
            strips.removeIf(strip -> hasFreeEnd(strip, all));
        }
        return same ? present : strips;
    }

    private boolean hasFreeEnd(RotatedPatch strip, List<RotatedPatch> all) {
        OwnedBox own = strip.ownedBox();
        Geometry geometry = new Geometry(problem);
        return IntStream.of(-1, 1)
                .mapToObj(sign ->
                        own.frame().toWorld(new double[] {sign * (own.halfLength() + own.margin() / 8), 0, 0}))
                .anyMatch(end -> geometry.contains(end)
                        && all.stream().noneMatch(other -> other.ownedBox().contains(end)));
    }

    /** A ridge that follows the flow, as nearly as its thickness can tell, is taken to follow it exactly (Guide §9.3). */
    private Ridges.Ridge alongFlow(Ridges.Ridge ridge) {
        Frame frame = ridge.frame();
        double[] centre = {frame.x(), frame.y(), 0};
        Evaluators evaluators = new Evaluators();
        double x = evaluators.at(problem.velocity(0), centre, 0);
        double y = evaluators.at(problem.velocity(1), centre, 0);
        boolean follows = Math.abs(frame.cos() * y - frame.sin() * x)
                < 3 * ridge.thickness() / ridge.halfLength() * Math.hypot(x, y);
        return follows
                ? new Ridges.Ridge(
                        Frame.turned(frame.x(), frame.y(), Math.atan2(y, x)),
                        ridge.halfLength(),
                        ridge.bend(),
                        ridge.thickness(),
                        ridge.cost())
                : ridge;
    }

    private double spacing(int level) {
        return Math.min(
                squares.lattice(level).spacing(0), squares.lattice(level).spacing(1));
    }

    private RotatedPatch strip(Ridges.Ridge ridge, int level, double halfWidth) {
        double[] ends = new double[2];
        for (int end = 0; end < 2; end++) {
            // A layer that ends near the boundary is followed through it; otherwise the wedge to the next is closed.
            double sign = 2 * end - 1;
            double near = 1.2 * ridge.halfLength();
            boolean leaves = !new Geometry(problem).contains(ridge.frame().toWorld(new double[] {sign * near, 0, 0}));
            ends[end] = sign * (leaves ? near + 4 * halfWidth : ridge.halfLength() + ridge.bend() * halfWidth);
        }
        double[] centre = ridge.frame().toWorld(new double[] {(ends[0] + ends[1]) / 2, 0, 0});
        Frame frame = new Frame(
                centre[0], centre[1], ridge.frame().cos(), ridge.frame().sin());
        return RotatedPatch.over(domain, squares.lattice(level), level, frame, (ends[1] - ends[0]) / 2, halfWidth);
    }

    private static boolean serves(RotatedPatch strip, Ridges.Ridge ridge) {
        Frame own = strip.ownedBox().frame();
        Frame other = ridge.frame();
        double angle = Math.abs(own.cos() * other.sin() - own.sin() * other.cos());
        OwnedBox reach = strip.ownedBox().grown(strip.ownedBox().margin());
        return angle <= Math.max(ridge.bend() / 2, ridge.thickness() / (4 * ridge.halfLength()))
                && reach.contains(other.toWorld(new double[] {-0.9 * ridge.halfLength(), 0, 0}))
                && reach.contains(other.toWorld(new double[] {0.9 * ridge.halfLength(), 0, 0}));
    }
}
