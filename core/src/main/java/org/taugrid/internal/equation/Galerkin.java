package org.taugrid.internal.equation;

import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Run;
import org.taugrid.internal.grid.Slots;
import org.taugrid.internal.parallel.PerWorker;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.transfer.SparseMap;

/** The coarse operator R A P (Hemker et al. §5). */
public final class Galerkin {
    private Galerkin() {}

    /** Sets the coarse weights; both transfers have a row for every point of their targets. */
    public static void multiply(
            SparseMap restriction, Operator fine, SparseMap prolongation, Operator coarse, Workers workers) {
        Grid grid = coarse.grid();
        int slots = Slots.count(grid.dimension());
        PerWorker<double[]> sums = new PerWorker<>(workers, () -> new double[grid.size()]);
        PerWorker<double[]> boxes =
                new PerWorker<>(workers, () -> new double[slots * grid.layout().longestSpan()]);
        workers.forEach(grid.runCount(), fine.size(), (id, worker) -> {
            Run run = grid.run(id);
            double[] sum = sums.get(worker);
            double[] box = boxes.get(worker);
            for (int n = 0; n < run.length; n++) {
                int row = run.start + n;
                for (int entry = restriction.firstEntry(row); entry < restriction.firstEntry(row + 1); entry++) {
                    addRow(fine, restriction.source(entry), restriction.weight(entry), prolongation, sum);
                }
                for (int slot = 0; slot < slots; slot++) {
                    boolean present = run.steps[slot] != 0 || slot == Slots.CENTRE;
                    box[n * slots + slot] = present ? sum[row + run.steps[slot]] : 0;
                    if (present) {
                        sum[row + run.steps[slot]] = 0;
                    }
                }
            }
            coarse.set(run, box, run.length);
        });
    }

    /** Adds a multiple of one row of A P. */
    private static void addRow(Operator fine, int point, double factor, SparseMap prolongation, double[] sum) {
        Run run = fine.runOf(point);
        Weights weights = fine.weights(run);
        for (int place = 0; place < weights.width(); place++) {
            double weight = weights.at(point - run.start, place);
            if (weight != 0) {
                prolongation.scatter(point + run.steps[weights.slot(place)], factor * weight, sum);
            }
        }
    }
}
