package org.taugrid.plugins.standard.internal.smoother;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** The unknowns of a grid, strung into lines along one axis, each of which is solved for at once (Guide §3.3). */
final class Lines implements Smoother.Relaxation {
    private final Level level;
    private final int axis;
    private final boolean zebra;
    private final List<Line> all = new ArrayList<>();
    private final List<List<Line>> colours = List.of(new ArrayList<>(), new ArrayList<>());

    Lines(Level level, int axis, boolean zebra) {
        this.level = level;
        this.axis = axis;
        this.zebra = zebra;
        BitSet strung = new BitSet(level.size());
        for (int point = 0; point < level.size(); point = strung.nextClearBit(point + 1)) {
            if (level.isUnknown(point)) {
                Line line = through(point);
                Arrays.stream(line.points).forEach(strung::set);
                all.add(line);
                colours.get(colour(point)).add(line);
            }
        }
    }

    private Line through(int point) {
        int first = point;
        while (step(first, -1) >= 0 && step(first, -1) != point) {
            first = step(first, -1);
        }
        boolean ring = step(first, -1) >= 0;
        IntStream.Builder points = IntStream.builder().add(first);
        for (int next = step(first, 1); next >= 0 && next != first; next = step(next, 1)) {
            points.add(next);
        }
        return new Line(points.build().toArray(), ring);
    }

    /** Returns the next unknown along the line, or −1. */
    private int step(int point, int way) {
        int next = level.neighbour(point, axis == 0 ? way : 0, axis == 1 ? way : 0, axis == 2 ? way : 0);
        return next >= 0 && level.isUnknown(next) ? next : -1;
    }

    private int colour(int point) {
        long sum = 0;
        for (int other = 0; other < level.dimension(); other++) {
            sum += other == axis ? 0 : level.index(point, other);
        }
        return (int) (sum & 1);
    }

    @Override
    public void update() {
        level.inParallel(all.size(), n -> all.get(n).factor());
    }

    @Override
    public void sweep() {
        Level.Points grid = level.points();
        if (!zebra) {
            for (Line line : all) {
                line.solve(grid);
                line.correct(grid);
            }
            return;
        }
        // Lines of one colour can touch, diagonally in 3D or at a seam, so none moves until all are solved.
        for (List<Line> lines : colours) {
            level.inParallel(lines.size(), n -> lines.get(n).solve(grid));
            level.inParallel(lines.size(), n -> lines.get(n).correct(grid));
        }
    }

    private final class Line {
        private final int[] points;
        private final double[] change;
        private final Tridiagonal equations;

        Line(int[] points, boolean ring) {
            this.points = points;
            change = new double[points.length];
            equations = new Tridiagonal(points.length, ring);
        }

        void factor() {
            for (int n = 0; n < points.length; n++) {
                equations.lower[n] = weight(points[n], -1);
                equations.diagonal[n] = weight(points[n], 0);
                equations.upper[n] = weight(points[n], 1);
            }
            equations.factor();
        }

        private double weight(int point, int way) {
            return level.weight(point, axis == 0 ? way : 0, axis == 1 ? way : 0, axis == 2 ? way : 0);
        }

        void solve(Level.Points grid) {
            for (int n = 0; n < points.length; n++) {
                change[n] = grid.residual(points[n]);
            }
            equations.solve(change, 0);
        }

        void correct(Level.Points grid) {
            for (int n = 0; n < points.length; n++) {
                grid.correct(points[n], change[n]);
            }
        }
    }
}
