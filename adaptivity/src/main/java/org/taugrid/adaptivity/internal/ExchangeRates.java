package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.taugrid.internal.field.Difference;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.grid.Frame;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Layout;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Territory;

/** All that one solution tells of where refining pays, at any λ. */
final class ExchangeRates implements Rates<Blueprint> {
    /** Layers are sought among the blocks whose rates beat the present λ over this. */
    private static final double AHEAD = 16;

    /** Strips are moved only while the tree has less than this share of its last size, since their τ starts afresh. */
    private static final double SETTLED = 0.12;

    /** A layer that is resolved only in stretches misleads the next step, so the first has room for whole ones. */
    private static final double WHOLE_LAYERS = 20000;

    private final Workshop workshop;
    private final Blueprint present;
    private final UserPatches given;
    private final SourceScan scan;
    private final Shapes shapes;
    private final Gauge gauge;
    private final Scout scout;
    private final double lambda;
    private final boolean blind;
    private final List<Reading> measured = new ArrayList<>();
    private final List<Reading> unseen;
    private final Map<Frame, Atlas> atlases = new HashMap<>();
    private List<Strip> strips;
    private double nextPoints;

    /** Reads a solution that was made for a λ, which is infinite at the start. */
    ExchangeRates(
            Workshop workshop,
            UserPatches given,
            SourceScan scan,
            Target target,
            ErrorWeight weight,
            TreeSolver.Solved solved,
            double lambda) {
        this.workshop = workshop;
        this.given = given;
        this.scan = scan;
        present = solved.blueprint();
        strips = present.strips();
        shapes = Shapes.of(workshop.job());
        gauge = new Gauge(workshop.job(), target.readout(), weight, shapes != Shapes.SQUARE);
        scout = new Scout(workshop, gauge);
        Lattice start = present.squares().lattice(0);
        unseen = scan.readings(start, 0, null, gauge);
        atlases.put(Frame.UPRIGHT, new Atlas(start, gauge, scout));
        atlas(Frame.UPRIGHT).addHints(unseen);
        strips.forEach(this::open);
        // A first grid that samples a narrow source by chance gives a solution, and a τ, that mean nothing.
        blind = Double.isInfinite(lambda) && !unseen.isEmpty() && isMeaningless(solved);
        List<Region[]> underLayers = present.underLayers();
        for (int node = 0; node < present.parts().size() && !blind; node++) {
            measure(solved, node, underLayers.get(node));
        }
        this.lambda = Double.isFinite(lambda) ? lambda : highest();
    }

    private static boolean isMeaningless(TreeSolver.Solved solved) {
        double[] values = solved.plain().sheets().get(0).values();
        double range = Arrays.stream(values).max().orElse(0)
                - Arrays.stream(values).min().orElse(0);
        return new Difference(solved.plain(), solved.solutions().get(1)).in(Norm.MAX) > range / 2;
    }

    private Atlas atlas(Frame frame) {
        return Objects.requireNonNull(atlases.get(frame));
    }

    private Atlas open(Strip strip) {
        Atlas atlas = new Atlas(strip.lattice(), gauge, scout);
        atlas.addHints(scan.readings(strip.lattice(), strip.level(), strip.territory(), gauge));
        atlases.put(strip.territory().frame(), atlas);
        return atlas;
    }

    private void measure(TreeSolver.Solved solved, int node, Region[] underLayers) {
        Blueprint.Part part = present.parts().get(node);
        Reading parent = part.parent() < 0 || part.territory() != null ? null : measured.get(part.parent());
        Layout blocks = new Layout(part.lattice().refined(-2), part.cells(2));
        double[][] rates = gauge.rates(
                solved.tree().tiers().get(node), solved.twin().tiers().get(node), blocks);
        // Where two thin patches meet, the solution that they pass down steps by the difference of their errors.
        for (int a = 0; a < rates.length && rates.length > 1; a++) {
            double[] along = rates[a];
            blocks.lattice()
                    .growCells(underLayers[a], 1)
                    .intersection(blocks.region())
                    .forEach((i, j, k) -> along[blocks.number(i, j, k)] = 0);
        }
        Reading reading = new Reading(part.lattice(), blocks, rates, part.thin(), parent);
        reading.sheet = solved.plain().sheets().get(node);
        if (parent != null) {
            parent.setExplored(part.blocks(), part.thin() == 0 ? part.lattice().allAxes() : part.thin());
        }
        measured.add(reading);
        atlas(part.lattice().frame()).add(reading);
    }

    /** Returns the λ of the present grids; at the start, that below which they begin to grow. */
    double lambda() {
        return lambda;
    }

    private double highest() {
        double highest = 0;
        for (Reading reading : known()) {
            for (int block = 0; block < reading.blocks.size(); block++) {
                highest = Math.max(highest, reading.highest(block));
            }
        }
        return highest;
    }

    private List<Reading> known() {
        return Stream.concat(measured.stream(), unseen.stream()).toList();
    }

    /** Returns the most that a feature of the source may matter which the present grids step over. */
    double unseenError() {
        double rate = 0;
        for (Reading reading : unseen) {
            for (int block = 0;
                    block < reading.blocks.size()
                            && reading.lattice.nests(present.parts().get(0).lattice());
                    block++) {
                rate = reading.highest(block) <= lambda ? Math.max(rate, reading.highest(block)) : rate;
            }
        }
        return gauge.gain(rate);
    }

    @Override
    public boolean mayMisfit() {
        return gauge.arrays() > 1;
    }

    @Override
    public boolean isAtDeepest() {
        return gauge.hasStruckOut();
    }

    @Override
    public double expect(double next, double last) {
        nextPoints = Math.max(next, Math.min(last / 3, shapes == Shapes.SQUARE ? 0 : WHOLE_LAYERS));
        if (shapes == Shapes.ROTATED) {
            placeStrips(last);
        }
        openNewStrips(next);
        leaveGroundToStrips();
        return blind
                ? Math.max(
                        next,
                        Math.min(
                                last / 3,
                                1.02 * grids(lambda / Math.pow(AHEAD, 2)).points()))
                : nextPoints;
    }

    private void placeStrips(double last) {
        List<Strip> automatic = strips.subList(given.strips().size(), strips.size());
        if (automatic.isEmpty() || present.points() < SETTLED * last) {
            Placement placement = new Placement(
                    workshop.job().problem(), workshop.plan().root().grid(), present.squares());
            int level = given.strips().isEmpty() ? -1 : given.strips().get(0).level();
            strips = Stream.concat(given.strips().stream(), placement.place(spots(), automatic, last, level).stream())
                    .toList();
        }
    }

    /** A new strip has no τ of its own yet, and starts from what the grids before it showed. */
    private void openNewStrips(double next) {
        List<Strip> fresh = strips.stream()
                .filter(strip -> !atlases.containsKey(strip.territory().frame()))
                .toList();
        List<Reading> known = new ArrayList<>(upright());
        for (Strip old : fresh.isEmpty() ? List.<Strip>of() : present.strips()) {
            known.addAll(atlas(old.territory().frame()).explored(lambda / AHEAD, next));
        }
        for (Strip strip : fresh) {
            open(strip).addHints(Handover.to(strip, known, lambda / Math.pow(AHEAD, 3)));
        }
    }

    private void leaveGroundToStrips() {
        for (Strip strip : strips) {
            for (Reading reading : upright()) {
                reading.setExplored(
                        strip.territory().cellsInside(reading.blocks.lattice(), reading.blocks.region()),
                        reading.lattice.allAxes());
            }
        }
    }

    private List<Reading> upright() {
        return measured.stream()
                .filter(reading -> reading.lattice.frame().isUpright())
                .toList();
    }

    private List<Ridges.Spot> spots() {
        List<Ridges.Spot> spots = new ArrayList<>();
        Territory box = Territory.of(workshop.job().problem().domain());
        double least = Math.min(lambda, highest() / AHEAD) / AHEAD;
        for (Reading reading : known()) {
            Lattice lattice = reading.blocks.lattice();
            double length = Math.max(lattice.spacing(0), lattice.spacing(1));
            double spacing = Math.min(lattice.spacing(0), lattice.spacing(1)) / 8;
            reading.forEach((block, i, j, k) -> {
                double[] at = lattice.frame().toWorld(lattice.cellCentre(i, j, k));
                if (reading.highest(block) > least && box.contains(at)) {
                    spots.add(
                            new Ridges.Spot(at[0], at[1], length, spacing, lattice.cellVolume() / (spacing * spacing)));
                }
            });
        }
        return spots;
    }

    @Override
    public Blueprint grids(double wanted) {
        Marks upright = atlas(Frame.UPRIGHT).marks(workshop, wanted, nextPoints);
        List<Marks> turned = strips.stream()
                .map(strip -> atlas(strip.territory().frame()).marks(workshop, wanted, nextPoints))
                .toList();
        given.mark(upright, turned);
        return new Drafter(workshop.job(), present.squares(), strips).draft(upright, turned);
    }
}
