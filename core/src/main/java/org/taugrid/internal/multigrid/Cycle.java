package org.taugrid.internal.multigrid;

/**
 * The multigrid cycle (Guide §6.2). It knows no equation, and a level of patches is to it a level like any other.
 *
 * @param pre sweeps before the coarse-grid correction
 * @param post sweeps after it
 * @param index cycles on the next coarser level for each on this one: 1 is a V cycle, 2 a W, and fractions are owed
 * @param isF whether the first of two visits is an F cycle and the second a V
 */
public record Cycle(int pre, int post, double index, boolean isF) {
    /** Improves a level's approximation. */
    public void run(CycleLevel level) {
        run(level, true);
    }

    private void run(CycleLevel level, boolean revisits) {
        CycleLevel coarser = level.coarser();
        if (coarser == null) {
            level.solveDirectly();
            return;
        }
        level.relax(pre);
        level.descend();
        int visits = revisits ? level.visits(isF ? 2 : index) : 1;
        for (int visit = 0; visit < visits; visit++) {
            if (visit > 0) {
                coarser.revisit();
            }
            run(coarser, revisits && (!isF || visit == 0));
        }
        level.ascend();
        level.relax(post);
    }
}
