package org.taugrid.internal.cycle;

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
void run(Tier tier) {
run(tier, true);
}

private void run(Tier tier, boolean revisits) {
Link down = tier.down;
        if (down == null) {
            CoarsestSolve.run(tier);
        
        } else {
            tier.relax(pre);
            tier.local.searchIfRequested();
            down.descend();
            int visits = revisits ? visits(tier, down.coarse) : 1;
            for (int visit = 0; visit < visits; visit++) {
                if (visit > 0 && down.coarse.isNonlinear()) {
                    down.coarse.relinearize();
                }
                run(down.coarse, revisits && (!isF || visit == 0));
            }
            down.ascend();
            tier.relax(post);
        }
    }

    /** Patches need not shrink from level to level, so only whole grids are visited again (Guide §9.6). */
    private int visits(Tier tier, Tier coarse) {
        if (!tier.grid.isWhole() || (coarse.down == null && coarse.equations.size() == 1)) {
            return 1;
        }
        tier.visitsOwed += isF ? 2 : index;
        int visits = (int) tier.visitsOwed;
        tier.visitsOwed -= visits;
        return visits;
    }
}
