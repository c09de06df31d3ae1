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
 * patch 2⁻⁵⁰ wide is drawn as sharply as the whole domain. The rounded numbers and the blocks are stored as second
 * differences, which on a regular grid are mostly zero, in zigzag varints, deflated, in Base64.
 */
final class SheetEncoder {
    private static final int POSITION_STEPS = 1 << 24;
    private static final int VALUE_STEPS = 1 << 16;
    private static final int NOT_FINITE = -1;

    private final List<Json> patches = new ArrayList<>();
    private byte[] bytes = new byte[1 << 12];
    private int length;

    void add(Sheet sheet) {
        int[] blocks = sheet.blocks();
        int[] patchOfCorner = new int[sheet.columns()[0].length];
        int count = label(blocks, patchOfCorner);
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
                scales.add(putColumn(sheet.columns()[c], corners[patch], c < 2 ? POSITION_STEPS : VALUE_STEPS));
            }
            for (int n = 0; n < corners[patch].length; n++) {
                place[corners[patch][n]] = n;
            }
            int[] series = new int[members[patch].length];
            for (int entry = 0; entry < Blocks.SIZE; entry++) {
                for (int n = 0; n < series.length; n++) {
                    int value = blocks[Blocks.SIZE * members[patch][n] + entry];
                    series[n] = entry < 4 ? place[value] : value;
                }
                putSeries(series);
            }
            patches.add(new Json()
                    .put("level", sheet.level())
                    .put("corners", corners[patch].length)
                    .put("blocks", series.length)
                    .put("scales", scales));
        }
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
    private List<Double> putColumn(double[] column, int[] rows, int steps) {
        double least = Double.MAX_VALUE;
        double most = -Double.MAX_VALUE;
        for (int row : rows) {
            if (Double.isFinite(column[row])) {
                least = Math.min(least, column[row]);
                most = Math.max(most, column[row]);
            }
        }
        double step = Math.max(0, most / steps - least / steps);
        int[] series = new int[rows.length];
        for (int n = 0; n < rows.length; n++) {
            double value = column[rows[n]];
            series[n] = !Double.isFinite(value) ? NOT_FINITE : (int) Math.min(steps, (value - least) / step + 0.5);
        }
        putSeries(series);
        return List.of(least, step);
    }

    private void putSeries(int[] series) {
        if (length + 5 * series.length > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * length + 5 * series.length);
        }
        int last = 0;
        int slope = 0;
        for (int value : series) {
            int bend = value - last - slope;
            slope = value - last;
            last = value;
            int zigzag = bend << 1 ^ bend >> 31;
            for (; zigzag >>> 7 != 0; zigzag >>>= 7) {
                bytes[length++] = (byte) (zigzag | 0x80);
            }
            bytes[length++] = (byte) zigzag;
        }
    }
}
