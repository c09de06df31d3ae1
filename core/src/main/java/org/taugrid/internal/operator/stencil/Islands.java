package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;

/**
 * The parts that cuts split a grid into. A part whose level nothing fixes would need a mean and a balance of its own,
 * and the cycle keeps only one of each.
 */
public final class Islands {
    private final StencilMatrix operator;
    private final Grid grid;

    // By run: a run of the same part, leading to one that stands for it; and whether it holds the level.
    private final int[] parents;
    private final boolean[] anchored;

    private Islands(StencilMatrix operator) {
        this.operator = operator;
        grid = operator.grid();
        parents = new int[grid.runCount()];
        anchored = new boolean[parents.length];
        Arrays.setAll(parents, id -> id);
    }

    /** Returns a position in a part that floats, if there is one and it is not the whole grid. */
    public static Optional<String> adrift(StencilMatrix operator) {
        Grid grid = operator.grid();
        Islands islands = new Islands(operator);
        for (int id = 0; id < grid.runCount(); id++) {
            islands.join(grid.run(id));
        }
        int[] parts = IntStream.range(0, grid.runCount())
                .filter(id -> islands.parents[id] == id)
                .toArray();
        return Arrays.stream(parts)
                .filter(id -> parts.length > 1 && !islands.anchored[id])
                .mapToObj(grid::run)
                .map(run -> Evaluators.describe(grid.lattice().position(run.i, run.j, run.k), grid.dimension()))
                .findFirst();
    }

    private void join(Run run) {
        RunStencils weights = operator.weights(run);
        double[] sums = new double[run.length];
        for (int place = 0; place < weights.width(); place++) {
            Run other = run;
            for (int n = 0; n < run.length; n++) {
                int point = run.start + n + run.steps[weights.slot(place)];
                if (weights.at(n, place) != 0 && grid.kind(point).isUnknown()) {
                    sums[n] += weights.at(n, place);
                    if (point < other.start || point >= other.start + other.length) {
                        other = grid.runOf(point);
                        merge(part(run.id), part(other.id));
                    }
                }
            }
        }
        for (int n = 0; n < run.length; n++) {
            anchored[part(run.id)] |= Math.abs(sums[n]) > 1e-14 * Math.abs(weights.diagonal(n));
        }
    }

    private void merge(int one, int other) {
        parents[Math.max(one, other)] = Math.min(one, other);
        anchored[Math.min(one, other)] |= anchored[Math.max(one, other)];
    }

    private int part(int run) {
        int id = run;
        while (parents[id] != id) {
            parents[id] = parents[parents[id]];
            id = parents[id];
        }
        return id;
    }
}
