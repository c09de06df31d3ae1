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
    private final List<List<Block>> colours = new ArrayList<>();

    Lines(Level level, int axis, boolean zebra) {
        this.level = level;
        this.axis = axis;
        this.zebra = zebra;
        List<List<Line>> lines = List.of(new ArrayList<>(), new ArrayList<>());
        BitSet strung = new BitSet(level.size());
        for (int point = 0; point < level.size(); point = strung.nextClearBit(point + 1)) {
            if (level.isUnknown(point)) {
                Line line = through(point);
                Arrays.stream(line.points).forEach(strung::set);
                lines.get(zebra ? colour(point) : 0).add(line);
            }
        }
        for (List<Line> colour : lines) {
            colours.add(
                    zebra && axis > 0
                            ? Bundle.gather(level, colour)
                            : colour.stream().map(line -> line.alone(level)).toList());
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
        return new Line(axis, points.build().toArray(), ring);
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
        for (List<Block> blocks : colours) {
            level.inParallel(blocks.size(), n -> blocks.get(n).factor());
        }
    }

    @Override
    public void sweep() {
        Level.Points grid = level.points();
        for (List<Block> blocks : colours) {
            if (zebra) {
                // Lines of one colour can touch, diagonally in 3D or at a seam, so none moves until all are solved.
                level.inParallel(blocks.size(), n -> blocks.get(n).solve(grid));
                level.inParallel(blocks.size(), n -> blocks.get(n).correct(grid));
            } else {
                for (Block block : blocks) {
                    block.solve(grid);
                    block.correct(grid);
                }
            }
        }
    }

    /** One line, or several that are solved together. */
    interface Block {
        void factor();

        /** Finds the change that leaves no residual on the lines. */
        void solve(Level.Points grid);

        /** Makes that change. */
        void correct(Level.Points grid);
    }
}
