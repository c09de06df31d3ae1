package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.cycle.Tier;
import org.taugrid.internal.field.Richardson;
import org.taugrid.internal.field.Sheet;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.Journal;

/** All that one solution tells of where refining pays, at any λ. */
final class ExchangeRates {
    /** A block is scouted if its child's rate promises to be this many times λ. */
    private static final double PROMISING = 2;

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
            double[] values = Richardson.carried(own.grid(), own.values(), twin.grid(), 2, job.workers());
twin.grid().imposeBoundaryValues(values);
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
     * Measures the rates beyond the finest grids wherever they may beat λ. Toward a singularity they fall slowly from
     * level to level, so there a step adds several.
     */
    void explore(double lambda) {
        for (int level = refinement.root() + 1; level < measured.size(); level++) {
            Region promising = Region.EMPTY;
            for (Chart chart : at(level)) {
                promising = promising.union(chart.where((i, j, k, rate) -> rate > PROMISING * lambda
                        && rate / decay(chart.level(), i, j, k, rate) > PROMISING * lambda));
            }
            promising = promising.minus(charted(level + 1).halved(refinement.lattice(0).dimension()));
            if (!promising.isEmpty()) {
                at(level + 1).add(scout.visit(level, refinement.blockLattice(level), promising));
            }
        }
    }

    /** Returns by how much a block's rate is below its parent's. */
    private double decay(int level, long i, long j, long k, double rate) {
        double parent = 0;
        for (Chart chart : at(level - 1)) {
            parent = Math.max(parent, chart.at(i >> 1, j >> 1, k >> 1));
        }
        return parent == 0 ? gauge.decay() / 2 : Math.max(1, Math.min(gauge.decay(), parent / rate));
    }

    private Region charted(int level) {
        Region all = Region.EMPTY;
        for (Chart chart : level < measured.size() ? at(level) : List.<Chart>of()) {
            all = all.union(chart.blocks().region());
        }
        return all;
    }

    /** Returns the grids on which every block beats λ, or is needed to nest one that does. */
    Refinement refinement(double lambda) {
        List<Chart> all = new ArrayList<>(unseen);
        measured.forEach(all::addAll);
        List<Region> marks = new ArrayList<>();
        for (Chart chart : all) {
            int n = chart.level() - refinement.root() - 1;
            while (marks.size() <= n) {
                marks.add(Region.EMPTY);
            }
            if (n >= 0) {
                marks.set(n, marks.get(n).union(chart.above(lambda)));
            }
        }
        return refinement.covering(marks);
    }
}
