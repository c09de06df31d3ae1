package org.taugrid.cli.internal.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.taugrid.solution.Leaves;

/**
 * Joins quadrilaterals, as they stream by in rows, into blocks of up to stride × stride. It looks only at which corners
 * they share, so the blocks cover exactly the same cells however the grid is cut or turned.
 */
final class Blocks implements Leaves.CellVisitor {
    /** A block is its four corners in the order of {@link Leaves.CellVisitor}, then its cells along and across. */
    static final int SIZE = 6;

    private final int stride;
    private int[] blocks = new int[SIZE * 64];
    private int count;

    /** The corners below and above the run of cells being read. */
    private int[] below = new int[64];

    private int[] above = new int[64];
    private int runLength;

    /** Corners at which the row beneath was divided: the next row divides there too, so that its pieces stack. */
    private final BitSet seams = new BitSet();

    /** The blocks that may still grow, by their upper left corner. */
    private final Map<Integer, Integer> growing = new HashMap<>();

    Blocks(int stride) {
        this.stride = stride;
    }

    @Override
    public void visit(int[] corners) {
        if (runLength > 0 && (below[runLength] != corners[0] || above[runLength] != corners[2])) {
            divideRun();
        }
        if (runLength + 2 > below.length) {
            below = Arrays.copyOf(below, 2 * below.length);
            above = Arrays.copyOf(above, 2 * above.length);
        }
        below[runLength] = corners[0];
        above[runLength] = corners[2];
        runLength++;
        below[runLength] = corners[1];
        above[runLength] = corners[3];
    }

    /** Returns the blocks, {@link #SIZE} numbers for each. */
    int[] finish() {
        divideRun();
        return Arrays.copyOf(blocks, SIZE * count);
    }

    private void divideRun() {
        int phase = 0;
        for (int n = 0; stride > 1 && n < runLength; n++) {
            if (seams.get(below[n])) {
                phase = n % stride;
                break;
            }
        }
        int from = 0;
        while (from < runLength) {
            int to = Math.min(runLength, from < phase ? phase : from + stride);
            if (stride > 1 && from >= phase) {
                seams.set(above[from]);
            }
            stack(from, to);
            from = to;
        }
        runLength = 0;
    }

    private void stack(int from, int to) {
        Integer beneath = stride > 1 ? growing.remove(below[from]) : null;
        int at;
        if (beneath != null && blocks[beneath + 3] == below[to] && blocks[beneath + 4] == to - from) {
            at = beneath;
        } else {
            at = SIZE * count++;
            if (at == blocks.length) {
                blocks = Arrays.copyOf(blocks, 2 * at);
            }
            blocks[at] = below[from];
            blocks[at + 1] = below[to];
            blocks[at + 4] = to - from;
        }
        blocks[at + 2] = above[from];
        blocks[at + 3] = above[to];
        if (++blocks[at + 5] < stride) {
            growing.put(above[from], at);
        }
    }
}
