package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.cycle.Tier;
import org.taugrid.internal.field.Sheet;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.Journal;

/** All that one solution tells of where refining pays, at any λ. */
final class ExchangeRates implements Rates {
    

    /** Rates that fall by this share of a smooth solution's decay are taken to go on falling as that does. */
private static final double REGULAR = 0.4;

private static final double TIP = 16;
private static final int FEW = 5;

private final Refinement refinement;
    private final Gauge gauge;
    private final Scout scout;
    private final List<Chart> unseen;
    private final List<List<Chart>> measured = new ArrayList<>();

    ExchangeRates(Job job, Start start, Target target, TreeSolver.Solved solved, SourceScan scan, Journal journal) {
        refinement = solved.refinement();
        gauge = new Gauge(job, target.weight(solved, journal));
        scout = new Scout(job, start.plan(), gauge, solved.plain());
        unseen = scan.charts(gauge);
        for (int level = refinement.root(); level <= refinement.top(); level++) {
            int sheet = level - refinement.root();
            Sheet own = solved.plain().sheets().get(sheet);
            Tier twin = solved.twin().tiers().get(sheet);
            double[] values = own.on(twin.grid(), 2, job.workers());
            at(level + 1).add(gauge.chart(level + 1, refinement.cells(level, 2), twin, values));
        }
    }

    private List<Chart> at(int level) {
        while (measured.size() <= level) {
            measured.add(new ArrayList<>());
        }
        return measured.get(level);
    }

    /** Returns the λ below which the present grids begin to grow. */
    double highest() {
        double highest = 0;
        for (Chart chart : unseen) {
            highest = Math.max(highest, chart.highest());
        }
        for (Chart chart : at(refinement.top() + 1)) {
            highest = Math.max(highest, chart.highest());
        }
        return highest;
    }

    /** Returns whether the grids are somewhere as fine as doubles allow. */
    @Override
    public boolean isAtDeepest() {
return gauge.hasStruckOut();
}

/** Returns the most that a feature of the source may matter which the grids made for λ step over. */
    double unseenError(double lambda) {
        double rate = 0;
        for (Chart chart : unseen) {
            for (double each : chart.rates()) {
                rate = each <= lambda && chart.level() > refinement.root() ? Math.max(rate, each) : rate;
            }
        }
        return gauge.gain(rate);
    }

    /**
     * Charts the levels beyond the finest grids wherever their rates may beat λ. Toward a singularity rates fall slowly
     * from level to level, so there they are scouted, and a step adds several levels.
     */
    @Override
    public void explore(double lambda) {
int dimension = refinement.lattice(0).dimension();
for (int level = refinement.root() + 1; level < measured.size(); level++) {
Region done = charted(level + 1).halved(dimension);

Region singular = Region.EMPTY;
for (Chart chart : at(level)) {
double own = threshold(level, lambda);
Region promising = chart.where((i, j, k, rate) -> rate > own && rate / decay(chart, i, j, k) > (own < lambda ? lambda / TIP : lambda)).minus(done);
if (!promising.isEmpty()) {
Region slow = chart.where((i, j, k, rate) -> rate > own && decay(chart, i, j, k) < REGULAR * gauge.decay());
singular = singular.union(slow.intersection(promising));
at(level + 1).add(chart.forecast(promising.minus(slow), gauge.decay()));
}
}
if (!singular.isEmpty()) {
at(level + 1).add(scout.visit(level, refinement.blockLattice(level), singular));
}
}
}

/** Returns by how much a block's rate is below its parent's. */
    private double decay(Chart own, long i, long j, long k) { double parent = 0; for (Chart chart : at(own.level() - 1)) {
            parent = Math.max(parent, chart.at(i >> 1, j >> 1, k >> 1));
        }
        return parent == 0 ? 1 : Math.max(1, Math.min(gauge.decay(), parent / own.at(i, j, k)));
    }

    /**
 * Returns λ, or less for a level's few best blocks. At the tip of a singularity the error is the sum of the gains of
 * all the levels still to come, and each costs next to nothing.
 */
private double threshold(int level, double lambda) {
double[] best = new double[FEW << refinement.lattice(0).dimension()];
for (Chart chart : at(level)) {
for (int block = 0; block < chart.rates().length && best[0] < lambda; block++) {
if (chart.rates()[block] > best[0]) {
best[0] = chart.rates()[block];
Arrays.sort(best);
}
}
}
return Math.max(lambda / TIP, Math.min(lambda, best[0]));
}

private Region charted(int level) {
        Region all = Region.EMPTY;
        for (Chart chart : level < measured.size() ? at(level) : List.<Chart>of()) {
            all = all.union(chart.blocks().region());
        }
        return all;
    }

    /** Returns the grids on which every block beats λ, or is needed to nest one that does. */
    @Override
    public Refinement refinement(double lambda) {
        List<Chart> all = new ArrayList<>(unseen);
        measured.forEach(all::addAll);
        List<Region> marks = new ArrayList<>();
        for (Chart chart : all) {
            int n = chart.level() - refinement.root() - 1;
            while (marks.size() <= n) {
                marks.add(Region.EMPTY);
            }
            if (n >= 0) {
                marks.set(n, marks.get(n).union(chart.above(unseen.contains(chart) ? lambda : threshold(chart.level(), lambda))));
            }
        }
        return refinement.covering(marks);
    }
}
