package org.taugrid.plugins.standard.internal.smoother;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/**
 * Incomplete line LU factorization (Hemker, Kettler, Wesseling and de Zeeuw 1983, §6). With the rows along x as blocks,
 *
 * <pre>
 *   A ≈ (L + D) D⁻¹ (D + U),    Dⱼ = Aⱼⱼ − tridiag(Σₘ Aⱼₘ Dₘ⁻¹ Aₘⱼ)  over the rows m eliminated before j.
 * </pre>
 *
 * It is exact for upwind convection at any one angle, and smooths anisotropy along either axis. Rows are eliminated
 * from both ends of the grid toward the middle, so that two threads can share the work.
 *
 * <p>That converges on any M-matrix, but can diverge violently where a neighbour has a weight of the wrong sign, as under
 * strong mixed derivatives. On such a grid the sizes of all entries dropped from a row are added to its diagonal, which
 * makes the factors exceed A if it is symmetric and definite. Where too much is dropped for a strong
 * coupling across the rows to be solved, around a periodic seam or on such a grid in 3D, zebra sweeps follow.
 */
public final class Illu implements Smoother {
    @Override
    public String name() {
        return "illu";
    }

    @Override
    public String help() {
        return "incomplete line LU factorization: the sturdiest, for convection, anisotropy and jumps";
    }

    @Override
    public int bid(Demand demand) {
        return demand.isHard() ? 10 : 0;
    }

    @Override
    public Relaxation prepare(Level level) {
        return new Factors(level);
    }

    private static final class Factors implements Relaxation {
        private final Level level;
        private final List<Row> rows;
        private final List<List<Row>> halves;
        private final List<Row> middle;
        private final Map<Integer, Lines> crossLines = new TreeMap<>();
        private final double[] change;
        private final double[][] scratch;
        private final IntConsumer forward = this::forward;
        private final IntConsumer backward = this::backward;

        Factors(Level level) {
            this.level = level;
            rows = Row.all(level);
            change = new double[level.size()];
            scratch = new double[2][rows.stream().mapToInt(Row::length).max().orElse(0)];
            long centre = rows.isEmpty() ? 0 : rows.get(rows.size() / 2).slab();
            boolean ring = hasSeam(level.dimension() - 1);
            List<Row> high = new ArrayList<>(
                    rows.stream().filter(row -> !ring && row.slab() > centre).toList());
            Collections.reverse(high);
            halves = List.of(
                    rows.stream().filter(row -> !ring && row.slab() < centre).toList(), high);
            middle = rows.stream().filter(row -> ring || row.slab() == centre).toList();
            int rank = 0;
            for (List<Row> part : List.of(halves.get(0), high, middle)) {
                for (Row row : part) {
                    row.rank = rank++;
                }
            }
        }

        private boolean hasSeam(int axis) {
            return rows.stream().anyMatch(row -> row.crossesSeam(level, axis));
        }

        @Override
        public void update() {
            boolean[] monotone = new boolean[rows.size()];
            level.inParallel(rows.size(), n -> {
                rows.get(n).read(level);
                monotone[n] = rows.get(n).isMonotone();
            });
            boolean compensates = IntStream.range(0, rows.size()).anyMatch(n -> !monotone[n]);
            level.inParallel(2, half -> factor(halves.get(half), compensates));
            factor(middle, compensates);
            for (int axis = 1; axis < level.dimension(); axis++) {
                if (hasSeam(axis) || (compensates && level.dimension() == 3)) {
                    crossLines.computeIfAbsent(axis, along -> new Lines(level, along, true));
                }
            }
            crossLines.values().forEach(Lines::update);
        }

        private static void factor(List<Row> part, boolean compensates) {
            Fill fill = new Fill();
            part.forEach(row -> row.factor(fill, compensates));
        }

        @Override
        public void sweep() {
            level.residual(change);
            level.inParallel(2, forward);
            for (Row row : middle) {
                row.forward(change);
            }
            backward(middle, scratch[0]);
            level.inParallel(2, backward);
            level.correct(change, 1);
            crossLines.values().forEach(Lines::sweep);
        }

        private void forward(int half) {
            for (Row row : halves.get(half)) {
                row.forward(change);
            }
        }

        private void backward(int half) {
            backward(halves.get(half), scratch[half]);
        }

        private void backward(List<Row> part, double[] room) {
            for (int n = part.size() - 1; n >= 0; n--) {
                part.get(n).backward(change, room);
            }
        }
    }
}
