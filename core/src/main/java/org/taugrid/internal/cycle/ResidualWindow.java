package org.taugrid.internal.cycle;

import java.util.Arrays;
import org.taugrid.internal.equation.Kernels;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Layout;
import org.taugrid.internal.grid.Run;
import org.taugrid.internal.transfer.Rows;

/** The residuals of the few slabs that one worker is restricting, so that those of a whole grid are never stored. */
final class ResidualWindow implements Rows {
    private final Tier tier;
    private final int frameSize;
    private final double[] values;
    private final int[] slabs;
    private final long[] lastUsed;
    private long clock;
    private long generation;

    ResidualWindow(Tier tier, int frames) {
        this.tier = tier;
        frameSize = tier.grid.layout().largestSlab();
        values = new double[Math.multiplyExact(frames, frameSize)];
        slabs = new int[frames];
        lastUsed = new long[frames];
    }

    /** Forgets what it holds, unless that is from the same restriction. */
    void serve(long restriction) {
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
        Layout layout = tier.grid.layout();
        int slab = layout.slabOf(span);
        int frame = 0;
        for (int other = 1; other < slabs.length && slabs[frame] != slab; other++) {
            frame = slabs[other] == slab || lastUsed[other] < lastUsed[frame] ? other : frame;
        }
        int shift = frame * frameSize - layout.slabStart(slab);
        if (slabs[frame] != slab) {
            slabs[frame] = slab;
            write(tier, slab, values, shift);
        }
        lastUsed[frame] = ++clock;
        return layout.start(span) + shift;
    }

    /** Writes a slab's residuals, and zeros where it has no unknown, to {@code out[point + shift]}. */
    static void write(Tier tier, int slab, double[] out, int shift) {
        Grid grid = tier.grid;
        Equations equations = tier.target();
        int next = grid.layout().slabStart(slab);
        for (int id = grid.firstRun(slab); id < grid.firstRun(slab + 1); id++) {
            Run run = grid.run(id);
            Arrays.fill(out, next + shift, run.start + shift, 0);
            Kernels.combine(
                    run,
                    equations.operator.weights(run),
                    0,
                    run.length,
                    -1,
                    tier.u,
                    equations.f,
                    out,
                    run.start + shift);
            next = run.start + run.length;
        }
        Arrays.fill(out, next + shift, grid.layout().slabStart(slab + 1) + shift, 0);
    }
}
