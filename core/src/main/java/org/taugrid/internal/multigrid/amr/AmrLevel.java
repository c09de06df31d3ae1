package org.taugrid.internal.multigrid.amr;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.multigrid.CoarseGridCorrection;
import org.taugrid.internal.multigrid.CycleLevel;
import org.taugrid.internal.multigrid.MgLevel;

/** The patches at one depth of a tree, which a cycle takes as one level. */
record AmrLevel(List<MgLevel> patches, List<List<CoarseGridCorrection>> families, CycleLevel coarser)
        implements CycleLevel {
    static AmrLevel of(List<MgLevel> patches, CycleLevel coarser) {
        Map<MgLevel, List<CoarseGridCorrection>> byParent = new LinkedHashMap<>();
        for (MgLevel patch : patches) {
            byParent.computeIfAbsent(patch.down().coarse, parent -> new ArrayList<>())
                    .add(patch.down());
        }
        return new AmrLevel(patches, List.copyOf(byParent.values()), coarser);
    }

    @Override
    public void relax(int sweeps) {
        patches.forEach(patch -> patch.relax(sweeps));
    }

    @Override
    public void descend() {
        patches.forEach(patch -> patch.operator.beforeDescent());
        families.forEach(CoarseGridCorrection::descend);
    }

    @Override
    public void ascend() {
        patches.forEach(MgLevel::ascend);
    }
}
