package org.taugrid.plugins.standard.internal.smoother;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taugrid.spi.Level;

/**
 * Open lines along y or z that lie side by side, at every second point along x, and are solved together. Each step of the
 * elimination is then a loop across the lines, which reads memory in order and vectorizes.
 */
final class Bundle implements Lines.Block {
    /** Wide enough to stream, and narrow enough to leave every thread some bundles. */
    private static final int WIDEST = 128;

    private static final int NARROWEST = 4;

    private final Level level;
    private final List<Line> lines;
    private final int[] starts;
    // The factors of a Tridiagonal, by the place along the lines and then by the line.
    private final double[][] lower;
    private final double[][] diagonal;
    private final double[][] upper;
    private final double[][] change;
    /** The points at one place along the lines, with those of the other colour between them. */
    private final double[] across;

    private Bundle(Level level, List<Line> lines) {
        this.level = level;
        this.lines = lines;
        starts = lines.get(0).points;
        lower = new double[starts.length][lines.size()];
        diagonal = new double[starts.length][lines.size()];
        upper = new double[starts.length][lines.size()];
        change = new double[starts.length][lines.size()];
        across = new double[2 * lines.size() - 1];
    }

    /** Bundles those lines of one colour that allow it, and leaves the others alone. */
    static List<Lines.Block> gather(Level level, List<Line> lines) {
        List<Lines.Block> blocks = new ArrayList<>();
        for (int first = 0, count; first < lines.size(); first += count) {
            count = width(level, lines.subList(first, lines.size()));
            blocks.add(
                    count == 1
                            ? lines.get(first).alone(level)
                            : new Bundle(level, lines.subList(first, first + count)));
        }
        return blocks;
    }

    /** Returns how many of the lines, from the first on, share their runs. */
    private static int width(Level level, List<Line> lines) {
        int[] starts = lines.get(0).points;
        int most = lines.get(0).ring ? 1 : Math.min(WIDEST, lines.size());
        for (int n = 0; n < starts.length && most >= NARROWEST; n++) {
            most = Math.min(most, (level.runLength(starts[n]) + 1) / 2);
        }
        int count = 1;
        while (count < most && isShifted(lines.get(count), starts, 2 * count)) {
            count++;
        }
        return count < NARROWEST ? 1 : count;
    }

    private static boolean isShifted(Line line, int[] starts, int shift) {
        boolean same = !line.ring && line.points.length == starts.length;
        for (int n = 0; same && n < starts.length; n++) {
            same = line.points[n] == starts[n] + shift;
        }
        return same;
    }

    @Override
    public void factor() {
        Tridiagonal equations = new Tridiagonal(starts.length, false);
        for (int line = 0; line < lines.size(); line++) {
            lines.get(line).factor(level, equations);
            for (int n = 0; n < starts.length; n++) {
                lower[n][line] = equations.lower[n];
                diagonal[n][line] = equations.diagonal[n];
                upper[n][line] = equations.upper[n];
            }
        }
    }

    @Override
    public void solve(Level.Points grid) {
        // The weights that reach beyond the lines' ends are 0, and stand in for the values there.
        for (int n = 0; n < starts.length; n++) {
            grid.residuals(starts[n], across.length, across, 0);
            eliminate(change[n], lower[n], n == 0 ? lower[0] : change[n - 1]);
        }
        for (int n = starts.length - 1; n >= 0; n--) {
            substitute(change[n], diagonal[n], upper[n], n == starts.length - 1 ? upper[n] : change[n + 1]);
        }
    }

    private void eliminate(double[] row, double[] multipliers, double[] before) {
        for (int line = 0; line < row.length; line++) {
            row[line] = across[2 * line] - multipliers[line] * before[line];
        }
    }

    private static void substitute(double[] row, double[] inverses, double[] weights, double[] after) {
        for (int line = 0; line < row.length; line++) {
            row[line] = row[line] * inverses[line] - weights[line] * after[line];
        }
    }

    @Override
    public void correct(Level.Points grid) {
        Arrays.fill(across, 0);
        for (int n = 0; n < starts.length; n++) {
            double[] row = change[n];
            for (int line = 0; line < row.length; line++) {
                across[2 * line] = row[line];
            }
            grid.correct(starts[n], across.length, across, 0);
        }
    }
}
