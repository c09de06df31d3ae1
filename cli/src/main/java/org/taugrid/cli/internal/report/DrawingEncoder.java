package org.taugrid.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.Deflater;
import org.taugrid.cli.internal.output.Json;

/**
 * Packs the sheets of one picture for {@code picture.js}.
 *
 * <p>A sheet is split into its connected patches, and each column of a patch is rounded within its own range. So a
 * patch 2⁻⁵⁰ wide is drawn as sharply as the whole domain; positions get as many more digits as thin cells need. The
 * rounded numbers and the blocks are stored as second differences, which on a regular grid are mostly zero, in zigzag
 * varints, deflated, in Base64.
 */
final class DrawingEncoder {
    private static final double POSITION_STEPS = 0x1p24;
    private static final double STEPS_ACROSS_A_CELL = 256;
    private static final double VALUE_STEPS = 0x1p16;

    /** Second differences of such numbers are still whole in the doubles of JavaScript. */
    private static final double MOST_STEPS = 0x1p50;

    private static final int NOT_FINITE = -1;

    /** Clipped cells may share no corners. Beyond this many patches in a sheet, the crumbs are stored as one. */
    private static final int MANY_PATCHES = 32;

    private static final int CRUMB_CORNERS = 24;

    private final List<Json> patches = new ArrayList<>();
    private byte[] bytes = new byte[1 << 12];
    private int length;
    private int sheets;

    void add(Drawing sheet) {
        int[] blocks = sheet.blocks();
        int[] patchOfCorner = new int[sheet.columns()[0].length];
        int count = sweepUp(patchOfCorner, label(blocks, patchOfCorner));
        double thickness = sheet.thickness();
        int[] patchOfBlock = new int[blocks.length / Blocks.SIZE];
        for (int n = 0; n < patchOfBlock.length; n++) {
            patchOfBlock[n] = patchOfCorner[blocks[Blocks.SIZE * n]];
        }
        int[][] corners = group(patchOfCorner, count);
        int[][] members = group(patchOfBlock, count);
        int[] place = new int[patchOfCorner.length];
        for (int patch = 0; patch < count; patch++) {
            List<List<Double>> scales = new ArrayList<>();
            for (int c = 0; c < sheet.columns().length; c++) {
                double[] column = sheet.columns()[c];
                scales.add(
                        c < 2
                                ? putColumn(column, corners[patch], POSITION_STEPS, thickness / STEPS_ACROSS_A_CELL)
                                : putColumn(column, corners[patch], VALUE_STEPS, Double.POSITIVE_INFINITY));
            }
            for (int n = 0; n < corners[patch].length; n++) {
                place[corners[patch][n]] = n;
            }
            long[] series = new long[members[patch].length];
            for (int entry = 0; entry < Blocks.SIZE; entry++) {
                for (int n = 0; n < series.length; n++) {
                    int value = blocks[Blocks.SIZE * members[patch][n] + entry];
                    series[n] = entry < 4 ? place[value] : value;
                }
                putSeries(series);
            }
            patches.add(new Json()
                    .put("grid", sheets)
                    .put("level", sheet.level())
                    .put("cell", thickness)
                    .put("corners", corners[patch].length)
                    .put("blocks", series.length)
                    .put("scales", scales));
        }
        sheets++;
    }

    Json finish() {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        deflater.setInput(bytes, 0, length);
        deflater.finish();
        byte[] packed = new byte[length + length / 8 + 64];
        int size = 0;
        while (!deflater.finished()) {
            size += deflater.deflate(packed, size, packed.length - size);
        }
        deflater.end();
        return new Json()
                .put("patches", patches)
                .put("data", Base64.getEncoder().encodeToString(Arrays.copyOf(packed, size)));
    }

    /** Gives each corner the number of its connected patch, by union-find, and returns how many patches there are. */
    private static int label(int[] blocks, int[] labels) {
        int[] parent = new int[labels.length];
        for (int n = 0; n < parent.length; n++) {
            parent[n] = n;
        }
        for (int at = 0; at < blocks.length; at += Blocks.SIZE) {
            for (int n = 1; n < 4; n++) {
                int one = root(parent, blocks[at]);
                int other = root(parent, blocks[at + n]);
                parent[Math.max(one, other)] = Math.min(one, other);
            }
        }
        int count = 0;
        for (int n = 0; n < labels.length; n++) {
            labels[n] = parent[n] == n ? count++ : labels[parent[n]];
        }
        return count;
    }

    /** Gives all crumbs one label if there are many patches, and returns how many labels are left. */
    private static int sweepUp(int[] labels, int count) {
        if (count <= MANY_PATCHES) {
            return count;
        }
        int[][] patches = group(labels, count);
        int left = 0;
        int crumbs = -1;
        for (int[] patch : patches) {
            boolean isCrumb = patch.length <= CRUMB_CORNERS;
            int label = isCrumb && crumbs >= 0 ? crumbs : left++;
            crumbs = isCrumb ? label : crumbs;
            for (int corner : patch) {
                labels[corner] = label;
            }
        }
        return left;
    }

    private static int root(int[] parent, int corner) {
        int n = corner;
        while (parent[n] != n) {
            parent[n] = parent[parent[n]];
            n = parent[n];
        }
        return n;
    }

    private static int[][] group(int[] labels, int count) {
        int[] sizes = new int[count];
        for (int label : labels) {
            sizes[label]++;
        }
        int[][] groups = new int[count][];
        for (int label = 0; label < count; label++) {
            groups[label] = new int[sizes[label]];
        }
        for (int n = labels.length - 1; n >= 0; n--) {
            groups[labels[n]][--sizes[labels[n]]] = n;
        }
        return groups;
    }

    /** Stores some rows of a column as multiples of a step above their least, and returns the least and the step. */
    private List<Double> putColumn(double[] column, int[] rows, double fewestSteps, double largestStep) {
        double least = Double.MAX_VALUE;
        double most = -Double.MAX_VALUE;
        for (int row : rows) {
            if (Double.isFinite(column[row])) {
                least = Math.min(least, column[row]);
                most = Math.max(most, column[row]);
            }
        }
        double steps = fewestSteps;
        while (steps < MOST_STEPS && most / steps - least / steps > largestStep) {
            steps *= 2;
        }
        double step = Math.max(0, most / steps - least / steps);
        long[] series = new long[rows.length];
        for (int n = 0; n < rows.length; n++) {
            double value = column[rows[n]];
            series[n] = !Double.isFinite(value) ? NOT_FINITE : (long) Math.min(steps, (value - least) / step + 0.5);
        }
        putSeries(series);
        return List.of(least, step);
    }

    private void putSeries(long[] series) {
        if (length + 8 * series.length > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * length + 8 * series.length);
        }
        long last = 0;
        long slope = 0;
        for (long value : series) {
            long bend = value - last - slope;
            slope = value - last;
            last = value;
            long zigzag = bend << 1 ^ bend >> 63;
            for (; zigzag >>> 7 != 0; zigzag >>>= 7) {
                bytes[length++] = (byte) (zigzag | 0x80);
            }
            bytes[length++] = (byte) zigzag;
        }
    }
}
