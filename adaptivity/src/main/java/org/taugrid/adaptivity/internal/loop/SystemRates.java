package org.taugrid.adaptivity.internal.loop;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.taugrid.adaptivity.internal.indicator.ErrorIndicator;
import org.taugrid.adaptivity.internal.mesh.Refinement;
import org.taugrid.adaptivity.internal.schedule.Rates;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.Pullback;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.operator.block.Fields;
import org.taugrid.internal.operator.block.SystemLevel;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.SolverKeys;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/**
 * A system's exchange rates (Guide §9.5): G times the integral of |τ|, summed over the equations. Unless the user gives
 * it, G is 1 but falls to 0 toward the corners of the box, where two boundaries hem an error in.
 */
final class SystemRates implements Rates<Refinement> {
    /** A pressure that is infinite at a corner would swamp the rest of the solution in rounding on deeper levels. */
    private static final int DEEPEST = 16;

    private final Job job;
    private final Refinement refinement;
    private final double decay;
    private final Optional<Expression> weight;
    private final Evaluators evaluators = new Evaluators();
    private final List<SystemChart> measured = new ArrayList<>();
    private final List<SystemChart> forecast = new ArrayList<>();

    /** Takes a solution, and the levels with twice its mesh sizes. */
    SystemRates(Job job, Refinement refinement, Fields solution, List<SystemLevel> twin) {
        this.job = job;
        this.refinement = refinement;
        decay = ErrorIndicator.decay(job, true);
        weight = job.settings()
                .find(SolverKeys.WEIGHT)
                .map(given -> Pullback.onBox(job.problem().domain(), given));
        for (int level = refinement.root(); level <= Math.min(refinement.top(), DEEPEST - 1); level++) {
            int sheet = level - refinement.root();
            List<LevelField> fields = solution.components().stream()
                    .map(field -> field.sheets().get(sheet))
                    .toList();
            SystemLevel coarse = twin.get(sheet);
            measured.add(chart(level, coarse.grid().layout(), coarse.truncationErrors(fields)));
        }
    }

    /** Charts the next level over one whose twin has some errors; a block covers 2 × 2 of the twin's cells. */
    private SystemChart chart(int level, Layout points, double[] errors) {
        Layout blocks = new Layout(refinement.blockLattice(level + 1), refinement.cells(level, 2));
        double[] rates = new double[blocks.size()];
        blocks.region().forEach((i, j, k) -> {
            double largest = 0;
            for (int n = 0; n < 9; n++) {
                largest = Math.max(largest, errors[points.number(2 * i + n % 3, 2 * j + n / 3, 0)]);
            }
            rates[blocks.number(i, j, k)] = largest * weightAt(blocks.lattice().cellCentre(i, j, k)) / (4 * decay);
        });
        return new SystemChart(level + 1, blocks, rates);
    }

    private double weightAt(double[] position) {
        if (weight.isPresent()) {
            double value = evaluators.at(weight.get(), position, 0);
            if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
                throw new InputException(
                        weight.get().origin(), "is negative, or has no value, at " + Evaluators.describe(position, 2));
            }
            return value;
        }
        Domain box = job.problem().domain();
        double distance = 0;
        for (int a = 0; a < 2; a++) {
            double share = (position[a] - box.min(a)) / (box.max(a) - box.min(a));
            distance = Math.hypot(distance, box.isPeriodic(a) ? 1 : Math.min(share, 1 - share));
        }
        return Math.min(1, 4 * distance);
    }

    /** Returns the λ below which the present grids begin to grow. */
    double highest() {
        return measured.get(measured.size() - 1).highest();
    }

    /** Takes the rates to fall as a smooth solution's do; where they do not, the next step finds that out. */
    private void explore(double lambda) {
        forecast.clear();
        for (SystemChart from : measured) {
            SystemChart chart = from;
            Region promising = chart.above(lambda * decay);
            if (from.level() <= refinement.top()) {
                promising = promising.minus(refinement.cells(from.level(), Refinement.BLOCK_BITS));
            }
            while (!promising.isEmpty() && chart.level() < DEEPEST) {
                chart = chart.forecast(promising, decay);
                forecast.add(chart);
                promising = chart.above(lambda * decay);
            }
        }
    }

    @Override
    public Refinement grids(double lambda) {
        explore(lambda);
        List<Region> tags = new ArrayList<>(Collections.nCopies(DEEPEST - refinement.root(), Region.EMPTY));
        for (List<SystemChart> charts : List.of(measured, forecast)) {
            for (SystemChart chart : charts) {
                int n = chart.level() - refinement.root() - 1;
                tags.set(n, tags.get(n).union(chart.above(lambda)));
            }
        }
        return refinement.covering(tags);
    }

    @Override
    public boolean isAtDeepest() {
        return refinement.top() >= DEEPEST;
    }
}
