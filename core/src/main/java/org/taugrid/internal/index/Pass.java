package org.taugrid.internal.index;

import org.taugrid.internal.parallel.Workers;

/**
 * Operations on a grid that are put off, and then run together in one pass over memory.
 *
 * <p>Each stage follows the one before it a few slabs behind, while those are still in the cache. Threads take bands
 * of slabs, leaving out a wedge at each end that widens from stage to stage, and then fill the wedges in. Every stage
 * reads exactly what it would have read had the stages run one after another, so no bit depends on the threads.
 *
 * <p>In 3D a few planes already overflow the cache, so the wave crosses a band once for each tile of rows, and each stage
 * lags as many rows as it does planes. */
public final class Pass {
    private static final int MAX_STAGES = 32;
    private static final int BANDS_PER_THREAD = 8;
    private static final int TILE_POINTS = 12_000;
    private static final int LEAST_TILE_ROWS = 8;

    private final Layout layout;
    private final Workers workers;
    private final boolean periodic;
    /** The rows of a plane if it is worth cutting into tiles, and otherwise 0. */
    private final int rows;

    private final Stage[] stages = new Stage[MAX_STAGES];
    private final int[] reaches = new int[MAX_STAGES];
    private final int[] lags = new int[MAX_STAGES];
    private final int[] bounds;
    private final Workers.Task bandTask = this::runBand;
    private final Workers.Task wedgeTask = this::runWedge;
    private int count;
    private int bands;
    private int wedgeStage;
    private long runs;
    private Runnable restoreOrder = () -> {};

    /** An operation that can be done span by span, in any order of the slabs. */
    @FunctionalInterface
    public interface Stage {
        /** Works on the spans from {@code first} up to {@code end}, which lie in one slab. */
        void run(int first, int end, int worker);
    }

    public Pass(Layout layout, Workers workers) {
        this.layout = layout;
        this.workers = workers;
        Lattice lattice = layout.lattice();
        periodic = lattice.axis(lattice.dimension() - 1).isPeriodic();
        bounds = new int[BANDS_PER_THREAD * workers.size() + 1];
        boolean tiles = lattice.dimension() == 3
                && layout.isBox()
                && !periodic
                && !lattice.axis(1).isPeriodic()
                && layout.largestSlab() > TILE_POINTS;
        rows = tiles ? (int) lattice.axis(1).points() : 0;
    }

    /** Queues a stage that writes to its own spans of this grid at most, and reads up to {@code reach} rows or planes away. */
    public void add(Stage stage, int reach) {
        restoreOrder.run();
        addAsIs(stage, reach);
    }

    /** Takes what queues the return from {@link SplitOrder} to the natural one, which {@link #add} and {@link #flush} promise. */
    public void restoreOrderBy(Runnable restore) {
        restoreOrder = restore;
    }

    /** Queues a stage that knows which order it will find. */
    public void addAsIs(Stage stage, int reach) {
        if (count == MAX_STAGES || periodic) { // a wave cannot start on a ring
            flushAsIs();
        }
        stages[count] = stage;
        reaches[count] = reach;
        lags[count] = count == 0 ? 0 : lags[count - 1] + Math.max(reach, reaches[count - 1]);
        count++;
    }

    /** Runs what is queued. */
    public void flush() {
        restoreOrder.run();
        flushAsIs();
    }

    /** Returns a number that changes whenever what is queued has been run. */
    public long runs() {
        return runs;
    }

    /** Runs what is queued, and leaves the arrays in the order that they are then in. */
    public void flushAsIs() {
        if (count == 0) {
            return;
        }
        runs++;
        try {
            // On a ring of odd length the first and last slabs have one colour, so the last waits for the others.
            int slabs = layout.slabCount() - (periodic ? 1 : 0);
            divide(slabs);
            workers.run(bands, bandTask);
            if (bands > 1 && lags[count - 1] > 0) {
                fillWedges();
            }
            if (periodic) {
                runSlab(0, slabs, 0);
            }
        } finally {
            count = 0;
        }
    }

    /** Cuts the slabs into bands of about equal points, each wide enough for its two wedges. */
    private void divide(int slabs) {
        int narrowest = 2 * (lags[count - 1] + reaches[count - 1]) + 2;
        // Where wedges cost next to nothing a thread takes several bands, so that one held up by the compiler delays no
        // other.
        int threads = workers.shares(Workers.streamed(layout.size()));
        int wanted =
                threads == 1 ? 1 : threads * Math.max(1, Math.min(BANDS_PER_THREAD, slabs / (8 * narrowest * threads)));
        bands = 0;
        for (int band = 1; band < wanted; band++) {
            int slab = Math.min(slabs, bounds[bands] + narrowest);
            while (slab < slabs && layout.slabStart(slab) < (long) layout.size() * band / wanted) {
                slab++;
            }
            if (slabs - slab >= narrowest) {
                bounds[++bands] = slab;
            }
        }
        bounds[++bands] = slabs;
    }

    private void runBand(int band, int worker) {
        int height = Math.max(LEAST_TILE_ROWS, TILE_POINTS / Math.max(1, layout.longestSpan()));
        for (int row = 0; row < (rows == 0 ? 1 : rows + lags[count - 1]); row += height) {
            runTile(band, row, row + height, worker);
        }
    }

    private void runTile(int band, int firstRow, int endRow, int worker) {
        int from = bounds[band];
        int to = bounds[band + 1];
        for (int front = from; front < to + lags[count - 1]; front++) {
            for (int s = 0; s < count; s++) {
                int slab = front - lags[s];
                if (slab < (band == 0 ? from : from + lags[s]) || slab >= (band == bands - 1 ? to : to - lags[s])) {
                    continue;
                }
                int first = Math.max(0, firstRow - lags[s]);
                int end = Math.min(rows, endRow - lags[s]);
                if (rows == 0) {
                    runSlab(s, slab, worker);
                } else if (first < end) {
                    stages[s].run(slab * rows + first, slab * rows + end, worker);
                }
            }
        }
    }

    private void runSlab(int stage, int slab, int worker) {
        stages[stage].run(layout.firstSpan(slab), layout.firstSpan(slab + 1), worker);
    }

    /** A thread takes one stage of one wedge at a time, since a single seam would leave the others idle. */
    private void fillWedges() {
        for (wedgeStage = 0; wedgeStage < count; wedgeStage++) {
            int wedges = 2 * (bands - 1);
            if (workers.shares(Workers.streamed((long) wedges * lags[wedgeStage] * layout.largestSlab())) > 1) {
                workers.run(wedges, wedgeTask);
            } else {
                for (int wedge = 0; wedge < wedges; wedge++) {
                    runWedge(wedge, 0);
                }
            }
        }
    }

    private void runWedge(int wedge, int worker) {
        int lag = lags[wedgeStage];
        int first = bounds[wedge / 2 + 1] - (wedge % 2 == 0 ? lag : 0);
        for (int slab = first; slab < first + lag; slab++) {
            runSlab(wedgeStage, slab, worker);
        }
    }
}
