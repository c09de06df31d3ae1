package org.taugrid.internal.analysis;

import java.util.Arrays;
import java.util.function.Consumer;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.operator.stencil.StencilOperator;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.spi.Smoother;

/**
 * What a sweep does to the error where one stencil holds everywhere. A smoother is only code, so it is found by trial:
 * the plugin relaxes a unit error in the middle of a window, which is widened until the response dies out inside it.
 * That is how a sweep in lexicographic order or by lines, which reaches to infinity, gets its symbol.
 */
final class FrozenSweep {
    private static final long FIRST_WIDTH = 32;
    private static final double MOST_POINTS = 2.4e6;
    private static final double NEGLIGIBLE = 1e-5;
    private static final double ROUNDING = 1e-12;

    /** A response whose magnitudes sum to more than this grows as it travels. */
    private static final double EXPLOSIVE = 1e6;

    private final int dimension;
    private final long[] cells;
    private final StencilOperator operator;
    private final Grid grid;
    private final int[] strides = new int[3];
    private final double[][] responses;
    private final double[] tails;
    private double mass;

    private FrozenSweep(FrozenStencil stencil, Smoother smoother, long[] cells, Workers workers) {
        dimension = stencil.dimension();
        this.cells = cells;
        // Threads may sweep from both ends and meet in the middle, so the window is the first half of a longer grid.
        long[] longer = cells.clone();
        longer[dimension - 1] *= 2;
        operator = stencil.window(longer, workers);
        operator.prepareRelaxation(smoother);
        grid = operator.grid;
        for (int a = 0; a < dimension; a++) {
            strides[a] = middle(1 << a) - middle(0);
        }
        responses = new double[1 << dimension][];
        tails = new double[dimension];
        for (int source = 0; source < responses.length; source++) {
            responses[source] = respond(middle(source));
            weigh(responses[source]);
        }
    }

    /** Tries a smoother, and warns of whatever puts its symbol in doubt. */
    static FrozenSweep of(FrozenStencil stencil, Smoother smoother, Workers workers, Consumer<String> warnings) {
        long[] cells = new long[stencil.dimension()];
        Arrays.fill(cells, FIRST_WIDTH);
        while (true) {
            FrozenSweep sweep = new FrozenSweep(stencil, smoother, cells, workers);
            if (sweep.isExplosive()) {
                warnings.accept("a sweep amplifies some errors without bound as it crosses the grid");
                return sweep;
            }
            cells = sweep.wider();
            if (Arrays.equals(cells, sweep.cells)) {
                sweep.doubt(warnings);
                return sweep;
            }
        }
    }

    /** Returns the number of the point of a class in the middle of the window. */
    private int middle(int pointClass) {
        long k = dimension == 3 ? cells[2] / 2 + (pointClass >> 2) : 0;
        return grid.layout().number(cells[0] / 2 + (pointClass & 1), cells[1] / 2 + (pointClass >> 1 & 1), k);
    }

    private double[] respond(int point) {
        double[] error = operator.solution(0);
        Arrays.fill(error, 0);
        error[point] = 1;
        operator.relax(1);
        return operator.solution(0).clone();
    }

    /** Adds a response's magnitudes to the mass, and those near the ends of an axis to its tail. */
    private void weigh(double[] response) {
        for (int point = 0; point < response.length; point++) {
            double size = Math.abs(response[point]);
            mass += size;
            for (int a = 0; a < dimension && size > 0; a++) {
                long index = point / strides[a] % (grid.lattice().cells(a) + 1);
                tails[a] += Math.abs(index - cells[a] / 2) > 3 * cells[a] / 8 ? size : 0;
            }
        }
    }

    boolean isExplosive() {
        return !(mass < EXPLOSIVE);
    }

    /** Returns the window doubled along the axes that need it, the neediest first, as far as that is affordable. */
    private long[] wider() {
        long[] wider = cells.clone();
        double[] left = tails.clone();
        for (double points = 2.0 * grid.size(); points < MOST_POINTS; points *= 2) {
            int worst = 0;
            for (int a = 1; a < dimension; a++) {
                worst = left[a] > left[worst] ? a : worst;
            }
            if (left[worst] > NEGLIGIBLE * mass + ROUNDING) {
                wider[worst] *= 2;
                left[worst] = 0;
            }
        }
        return wider;
    }

    private void doubt(Consumer<String> warnings) {
        double tolerance = 100 * (NEGLIGIBLE * mass + ROUNDING);
        if (Arrays.stream(tails).sum() > tolerance) {
            warnings.accept("a sweep carries an error across more than "
                    + Arrays.stream(cells).max().orElseThrow() / 2
                    + " cells, so the factors are those of a grid of about that size");
            return;
        }
        for (int a = 0; a < dimension; a++) {
            int shift = 2 * strides[a];
            double[] shifted = respond(middle(0) + shift);
            double difference = 0;
            for (int point = shift; point < shifted.length; point++) {
                difference += Math.abs(shifted[point] - responses[0][point - shift]);
            }
            if (difference > tolerance) {
                warnings.accept("the smoother does not repeat itself every two points and in every sweep, as the"
                        + " analysis assumes; trust 'diagnose' instead");
                return;
            }
        }
    }

    PeriodicOperator operator() {
        int[] reach = new int[dimension];
        Arrays.setAll(reach, a -> (int) cells[a] / 2 - 1);
        int[] sources = new int[responses.length];
        Arrays.setAll(sources, this::middle);
        return new PeriodicOperator(
                reach,
                (source, d) ->
                        responses[source][sources[source] + d[0] * strides[0] + d[1] * strides[1] + d[2] * strides[2]]);
    }
}
