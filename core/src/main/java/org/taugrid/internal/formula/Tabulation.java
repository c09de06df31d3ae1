package org.taugrid.internal.formula;

/**
 * The entries of a table, and the least and greatest of any range of them. Those are kept for blocks of 8ᵃ × 8ᵇ × 8ᶜ entries,
 * so a range of any shape, a long thin one too, is made of few blocks. Immutable.
 */
public final class Tabulation {
    /** A block is 2 to this power times as long as one of the level below. */
    private static final int SHIFT = 3;

    private final int dimension;
    private final int[] counts;
    private final int[] levels = new int[3];
    private final double[] values;

    /** For each combination of levels, its whole blocks in the order of the entries. */
    private final double[][] least;

    private final double[][] most;

    /**
     * Takes over an array of finite entries, row after row.
     *
     * @param shape the numbers of rows and columns, after that of the layers if there are any
     */
    public Tabulation(double[] values, int... shape) {
        this.values = values;
        dimension = shape.length;
        counts = new int[] {shape[dimension - 1], shape[dimension - 2], dimension == 3 ? shape[0] : 1};
        for (int axis = 0; axis < 3; axis++) {
            levels[axis] = level(0, counts[axis] - 1) + 1;
        }
        least = new double[levels[0] * levels[1] * levels[2]][];
        most = new double[least.length][];
        least[0] = values;
        most[0] = values;
        for (int kind = 1; kind < least.length; kind++) {
            summarize(kind);
        }
    }

    /** Returns 3 if it has layers, and otherwise 2. */
    public int dimension() {
        return dimension;
    }

    /** Returns the number of columns, rows or layers. */
    int count(int axis) {
        return counts[axis];
    }

    double at(int column, int row, int layer) {
        return values[(layer * counts[1] + row) * counts[0] + column];
    }

    /** Writes the least and the greatest entry of a range, whose ends are included, to {@code bounds}. */
    void extremes(int i0, int i1, int j0, int j1, int k0, int k1, double[] bounds) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int k = k0; k <= k1; k += 1 << SHIFT * level(k, k1)) {
            int c = level(k, k1);
            for (int j = j0; j <= j1; j += 1 << SHIFT * level(j, j1)) {
                int b = level(j, j1);
                int row = blocks(k, c) * blocks(counts[1], b) + blocks(j, b);
                for (int i = i0; i <= i1; i += 1 << SHIFT * level(i, i1)) {
                    int a = level(i, i1);
                    int kind = (c * levels[1] + b) * levels[0] + a;
                    int block = row * blocks(counts[0], a) + blocks(i, a);
                    low = Math.min(low, least[kind][block]);
                    high = Math.max(high, most[kind][block]);
                }
            }
        }
        bounds[0] = low;
        bounds[1] = high;
    }

    /** Returns the level of the longest block that starts at one entry and does not pass another. */
    private static int level(int first, int last) {
        int fits = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(last - first + 1);
        return Math.min(Integer.numberOfTrailingZeros(first), fits) / SHIFT;
    }

    private static int blocks(int entries, int level) {
        return entries >> SHIFT * level;
    }

    /** Makes one kind of block from the kind that is a level shorter along one axis. */
    private void summarize(int kind) {
        int[] level = {kind % levels[0], kind / levels[0] % levels[1], kind / levels[0] / levels[1]};
        int axis = level[0] > 0 ? 0 : level[1] > 0 ? 1 : 2;
        int finer = kind - (axis == 0 ? 1 : axis == 1 ? levels[0] : levels[0] * levels[1]);
        int inner = 1;
        int outer = 1;
        for (int other = 0; other < 3; other++) {
            inner *= other < axis ? blocks(counts[other], level[other]) : 1;
            outer *= other > axis ? blocks(counts[other], level[other]) : 1;
        }
        int along = blocks(counts[axis], level[axis]);
        int finerAlong = blocks(counts[axis], level[axis] - 1);
        least[kind] = new double[outer * along * inner];
        most[kind] = new double[least[kind].length];
        for (int block = 0; block < least[kind].length; block++) {
            int line = block / inner;
            int first = (line / along * finerAlong + (line % along << SHIFT)) * inner + block % inner;
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int n = 0; n < 1 << SHIFT; n++) {
                low = Math.min(low, least[finer][first + n * inner]);
                high = Math.max(high, most[finer][first + n * inner]);
            }
            least[kind][block] = low;
            most[kind][block] = high;
        }
    }
}
