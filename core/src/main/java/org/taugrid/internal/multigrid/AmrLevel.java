package org.taugrid.internal.multigrid;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The patches at one depth of a tree, which a cycle takes as one level. */
final class AmrLevel implements CycleLevel {
    private final List<MgLevel> tiers;
    private final CycleLevel coarser;
    private final List<List<CoarseGridCorrection>> families = new ArrayList<>();

    AmrLevel(List<MgLevel> tiers, CycleLevel coarser) {
        this.tiers = tiers;
        this.coarser = coarser;
        Map<MgLevel, List<CoarseGridCorrection>> byParent = new LinkedHashMap<>();
        for (MgLevel tier : tiers) {
            CoarseGridCorrection link = Objects.requireNonNull(tier.down);
            byParent.computeIfAbsent(link.coarse, parent -> new ArrayList<>()).add(link);
        }
        families.addAll(byParent.values());
    }

    @Override
    public CycleLevel coarser() {
        return coarser;
    }

    @Override
    public void relax(int sweeps) {
        for (int n = 0; n < tiers.size(); n++) {
            tiers.get(n).relax(sweeps);
        }
    }

    @Override
    public void descend() {
        for (int n = 0; n < tiers.size(); n++) {
            tiers.get(n).local.searchIfRequested();
        }
        for (int n = 0; n < families.size(); n++) {
            CoarseGridCorrection.descend(families.get(n));
        }
    }

    /** Patches need not shrink from level to level, so each is visited once (Guide §9.6). */
    @Override
    public int visits(double index) {
        return 1;
    }

    @Override
    public void ascend() {
        for (int n = 0; n < tiers.size(); n++) {
            tiers.get(n).ascend();
        }
    }

    @Override
    public void revisit() {
        throw new IllegalStateException("patches are visited once");
    }

    @Override
    public void solveDirectly() {
        throw new IllegalStateException("patches have a parent");
    }
}
