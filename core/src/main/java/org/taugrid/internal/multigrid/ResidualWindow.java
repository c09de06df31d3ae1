package org.taugrid.internal.multigrid;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.operator.stencil.SplitLevel;
import org.taugrid.internal.transfer.RowSource;

/** The residuals of the few slabs that one worker is restricting, so that those of a whole grid are never stored. */
final class ResidualWindow implements RowSource {
    private final LevelOperator operator;
    private final int field;
    private final int frameSize;
    private final double[] values;
    private final int[] slabs;
    private final long[] lastUsed;
    // For each frame and each span of its slab, the filling of the frame in which that span was written.
    private final long[][] written;
    private final long[] fillings;
    private @Nullable SplitLevel split;
    private long clock;
    private long generation;

    ResidualWindow(LevelOperator operator, int field, int frames) {
        this.field = field;
        this.operator = operator;
        frameSize = operator.grid.layout().largestSlab();
        values = new double[Math.multiplyExact(frames, frameSize)];
        slabs = new int[frames];
        lastUsed = new long[frames];
        fillings = new long[frames];
        Layout layout = operator.grid.layout();
        int most = 0;
        for (int slab = 0; slab < layout.slabCount(); slab++) {
            most = Math.max(most, layout.firstSpan(slab + 1) - layout.firstSpan(slab));
        }
        written = new long[frames][most];
    }

    /** Forgets what it holds, unless that is from the same restriction. */
    void serve(long restriction, @Nullable SplitLevel splitLevel) {
        split = splitLevel;
        if (generation != restriction) {
            generation = restriction;
            Arrays.fill(slabs, -1);
        }
    }

    @Override
    public double[] values() {
        return values;
    }

    @Override
    public int locate(int span) {
        Layout layout = operator.grid.layout();
        int slab = layout.slabOf(span);
        int frame = 0;
        for (int other = 1; other < slabs.length && slabs[frame] != slab; other++) {
            frame = slabs[other] == slab || lastUsed[other] < lastUsed[frame] ? other : frame;
        }
        int shift = frame * frameSize - layout.slabStart(slab);
        if (slabs[frame] != slab) {
            slabs[frame] = slab;
            fillings[frame]++;
        }
        if (written[frame][span - layout.firstSpan(slab)] != fillings[frame]) {
            written[frame][span - layout.firstSpan(slab)] = fillings[frame];
            if (split != null) {
                split.residuals(span, values, layout.start(span) + shift);
            } else {
                write(operator, field, span, span + 1, values, shift);
            }
        }
        lastUsed[frame] = ++clock;
        return layout.start(span) + shift;
    }

    /** Writes some spans' residuals, and zeros where they have no unknown, to {@code out[point + shift]}. */
    static void write(LevelOperator operator, int field, int first, int end, double[] out, int shift) {
        Grid grid = operator.grid;

        int next = grid.layout().start(first);
        for (int id = grid.firstRun(first); id < grid.firstRun(end); id++) {
            Run run = grid.run(id);
            Arrays.fill(out, next + shift, run.start + shift, 0);
            operator.residuals(field, run, out, run.start + shift);
            next = run.start + run.length;
        }
        Arrays.fill(out, next + shift, grid.layout().start(end) + shift, 0);
    }
}
