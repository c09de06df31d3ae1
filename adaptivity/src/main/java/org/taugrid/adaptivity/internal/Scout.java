package org.taugrid.adaptivity.internal;

import java.util.List;
import org.taugrid.internal.cycle.Grafting;
import org.taugrid.internal.cycle.Tier;
import org.taugrid.internal.field.Sheet;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Layout;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.solve.Strategy;

/**
 * Looks one level deeper than the solution goes, in small windows: it interpolates, relaxes with the window's edges held,
 * and reads τ, which is a local matter and needs no solve of the whole.
 */
final class Scout {
    private static final int SWEEPS = 10;

    /** A rate is taken to fall by at least this, or a jump in the solution would be followed without end at one λ. */
    private static final double LEAST_DECAY = 1.15;

    private final Workshop workshop;
    private final Gauge gauge;

    Scout(Workshop workshop, Gauge gauge) {
        this.workshop = workshop;
        this.gauge = gauge;
    }

    /** Refines some blocks of a grid along some axes, and reads the result. */
    Reading visit(Reading from, Sheet known, Region blocks, int axes) {
        Lattice coarse = from.blocks.lattice();
        Region ground = coarse.growCells(blocks, 1)
                .intersection(coarse.cellsOver(from.lattice, known.grid().cells()));
        Lattice lattice = from.lattice.refined(1, axes);
        Tier window = tier(lattice, coarse, ground, known, 4);
        Strategy strategy = workshop.plan().strategy();
        Grafting.relaxAlone(window, strategy.method(), strategy.isHard() ? SWEEPS / 2 : SWEEPS);
        Sheet sheet = new Sheet(window.grid(), window.solution(), List.of());

        Layout children = new Layout(lattice.refined(-2), lattice.refined(-2).cellsOver(coarse, blocks));
        double[][] rates = gauge.rates(window, tier(lattice.refined(-1), coarse, ground, sheet, 2), children);
        int[] child = {0};
        children.region().forEach((i, j, k) -> {
            double most = from.highest(from.under(axes, i, j, k)) / LEAST_DECAY;
            for (int a = 0; a < rates.length; a++) {
                // With its ends held, a window says nothing sound of the direction along a layer.
                rates[a][child[0]] = (axes >> a & 1) != 0 ? Math.min(most, rates[a][child[0]]) : 0;
            }
            child[0]++;
        });
        Reading reading = new Reading(lattice, children, rates, axes == lattice.allAxes() ? 0 : axes, from);
        reading.sheet = sheet;
        return reading;
    }

    private Tier tier(Lattice lattice, Lattice blockLattice, Region blocks, Sheet start, int order) {
        Grid grid = workshop.grid(lattice, lattice.cellsOver(blockLattice, blocks));
        Tier tier = workshop.tier(grid, start.on(grid, order, workshop.job().workers()), false);
        tier.load();
        return tier;
    }
}
