package org.taugrid.internal.operator.stencil;

import static org.taugrid.internal.geometry.LeastSquares.add;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Condition;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.geometry.LeastSquares;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Closure;
import org.taugrid.internal.mesh.FittedCell;
import org.taugrid.internal.mesh.Link;
import org.taugrid.internal.mesh.Run;

/**
 * The equation of a point beside a wall or a jump that runs between the grid's lines: the balance of the fluxes out of its fitted
 * volume. Whole cells conduct as under central differences, and convection is the discretization's own. Its error is O(h) in a
 * band one cell wide and sums to nothing, which leaves the solution of second order. For one thread.
 */
final class FittedEquation {
    private final RunSite site;
    private final StencilCollector collector;
    private final Geometry geometry;
    private final CellMaterials materials;
    private final int dimension;
    private final int slots;

    /** Weights by slot, and then a constant, whose sum is to be zero. */
    private final double[] row;

    private final List<Wall> walls = new ArrayList<>();

    /** A piece of wall with its outward area vector, the way from the point to its middle, and A beside it. */
    private record Wall(double[] area, double[] offset, double[][] diffusion, WallFlux flux) {}

    FittedEquation(RunSite site, StencilCollector collector, Geometry geometry) {
        this.site = site;
        this.collector = collector;
        this.geometry = geometry;
        dimension = site.dimension();
        slots = Slots.count(dimension);
        row = new double[slots + 1];
        materials = new CellMaterials(geometry);
    }

    /** Writes the weights of a run's one point, and returns what boundaries and interfaces add to its right side. */
    double write(StencilMatrix operator, Run run, Closure closure, double[] u, double size, double[] box) {
        materials.scale = size;
        materials.anchored = false;
        walls.clear();
        Arrays.fill(row, 0);
        Lattice lattice = operator.grid().lattice();
        double each = 1 / lattice.cellVolume();
        LinkCorrections corrections = new LinkCorrections(operator.grid(), run, closure, site);
        for (int cell = 0; cell < 1 << dimension; cell++) {
            FittedCell fitted = closure.fitted().get(cell);
            if (fitted != null) {
                addFitted(fitted, (1 << dimension) - 1 - cell, run, u, each, corrections);
            } else if (closure.holds(cell)) {
                addWhole(cell);
            }
        }
        add(row, -each, corrections.sum());
        closure.faces().forEach(face -> addSide(face, closure.fitted().get(face.cell()), lattice, u[run.start]));
        double[][] gradient = gradient(run, closure);
        walls.forEach(wall -> add(row, -Vectors.length(wall.area) * each, flux(wall, gradient)));
        if (site.isFlowing()) {
            addConvection(run, closure, gradient);
        }
        if (materials.anchored) {
            operator.anchor();
        } else {
            row[Slots.CENTRE] -= Arrays.stream(row, 0, slots).sum();
        }
        row[Slots.CENTRE] += closure.volume() * site.reaction();
        System.arraycopy(row, 0, box, 0, slots);
        return -row[slots];
    }

    private void conduct(int slot, double conductance) {
        row[slot] -= conductance;
        row[Slots.CENTRE] += conductance;
    }

    private void addWhole(int cell) {
        for (int a = 0; a < dimension; a++) {
            for (int b = a; b < dimension; b++) {
                int slot = a == b
                        ? Slots.along(a, Slots.side(cell, a))
                        : Slots.of(
                                a == 0 ? Slots.side(cell, 0) : 0,
                                a == 1 || b == 1 ? Slots.side(cell, 1) : 0,
                                b == 2 ? Slots.side(cell, 2) : 0);
                conduct(
                        slot,
                        Math.scalb(site.diffusion(a, b, cell), 1 - dimension)
                                * Slots.side(cell, a)
                                * Slots.side(cell, b)
                                / (site.spacing(a) * site.spacing(b)));
            }
        }
    }

    /** Returns the slot of one corner of a cell as seen from another. */
    static int slot(int own, int corner) {
        return Slots.of((corner & 1) - (own & 1), (corner >> 1 & 1) - (own >> 1 & 1), (corner >> 2) - (own >> 2));
    }

    private void addFitted(FittedCell cell, int own, Run run, double[] u, double each, LinkCorrections corrections) {
        double[] values = new double[1 << dimension];
        Arrays.setAll(values, corner -> u[run.start + run.steps[slot(own, corner)]]);
        CellFluxes fluxes = new CellFluxes(cell, dimension, materials, values);
        for (int a = 0; a < dimension; a++) {
            if (cell.meetsWall(own, a)) {
                double[][] diffusion = materials.diffusion(
                        cell, own, a, cell.link(own, a).pieces().get(0).position(), values[own]);
                walls.add(new Wall(
                        cell.facet(own, a),
                        Vectors.minus(cell.facetCentre(own, a), cell.corner(own)),
                        diffusion,
                        materials.wall(cell, own, a, values[own])));
                continue;
            }
            double[] flux = fluxes.flux(own, a);
            corrections.note(cell, fluxes, own, a, flux);
            for (int corner = 0; corner < values.length; corner++) {
                row[slot(own, corner)] -= each * flux[corner];
            }
            row[slots] -= each * flux[values.length];
        }
        if (cell.speck != null) {
            addSpeck(cell, cell.speck, own, values[own], each);
        }
    }

    /**
     * A wire or well that no edge meets draws C (Σ w u − g), shared out with the corners' hat functions w. After Peaceman (1978),
     * C = 2πa / ln(ρ / r), where ρ is the distance at which the true potential has the value that the grid gives Σ w u: ln ρ is the mean,
     * by w twice over, of 0.1985 h for a corner and itself, e^(π/2) times that for neighbours and e² times across the diagonal.
     */
    private void addSpeck(FittedCell cell, FittedCell.Speck speck, int own, double u, double each) {
        double[] hats = new double[1 << dimension];
        double[] way = Vectors.minus(speck.centre(), cell.origin);
        Arrays.setAll(
                hats,
                corner -> IntStream.range(0, dimension)
                        .mapToDouble(a -> 0.5 + Slots.side(corner, a) * (way[a] / cell.side(a) - 0.5))
                        .reduce(1, (p, q) -> p * q));
        int[] narrow = IntStream.range(0, dimension)
                .filter(a -> speck.diameters()[a] > 0)
                .toArray();
        double radius = Arrays.stream(narrow)
                .mapToDouble(a -> speck.diameters()[a] / 2)
                .average()
                .orElseThrow();
        double reach =
                Math.log(0.1985 * Math.hypot(cell.side(narrow[0]), cell.side(narrow[1])) / Math.sqrt(2) / radius);
        for (int pair = 0; pair < hats.length * hats.length; pair++) {
            int apart = Integer.bitCount((pair / hats.length ^ pair % hats.length) & (1 << narrow[0] | 1 << narrow[1]));
            reach += hats[pair / hats.length]
                    * hats[pair % hats.length]
                    * (apart == 0 ? 0 : apart == 1 ? Math.PI / 2 : 2);
        }
        // A ball has the capacity 4πa r.
        double length = dimension == 2 ? 1 : narrow.length == 2 ? cell.side(3 - narrow[0] - narrow[1]) : 2 * radius;
        double[][] diffusion = materials.diffusion(
                cell,
                own,
                0,
                cell.link(own, 0).pieces().isEmpty()
                        ? cell.centre()
                        : cell.link(own, 0).pieces().get(0).position(),
                u);
        double draw = each
                * hats[own]
                * 2
                * Math.PI
                * length
                * Math.sqrt(diffusion[0][0] * diffusion[1][1])
                / (narrow.length == 3 ? 1 : Math.max(0.1, reach));
        for (int corner = 0; corner < hats.length; corner++) {
            row[slot(own, cell.hasValue(corner) ? corner : own)] += draw * hats[corner];
        }
        // The data need have no value inside the cut.
        double[] rim = Vectors.plus(speck.centre(), 0.5, Vectors.along(narrow[0], speck.diameters()[narrow[0]]));
        Condition condition = geometry.conditionAt(Geometry.FIRST_CUT + speck.cut(), rim);
        row[slots] -= draw * materials.finite(condition.value(), geometry.valueAt(condition, rim), rim, 0);
        materials.anchored = true;
    }

    private void addSide(Closure.Face face, @Nullable FittedCell cell, Lattice lattice, double u) {
        int own = (1 << dimension) - 1 - face.cell();
        int axis = face.axis();
        double area = cell != null
                ? cell.faceArea(own, axis)
                : Math.scalb(lattice.cellVolume() / site.spacing(axis), 1 - dimension);
        double[] offset = cell != null ? Vectors.minus(cell.faceCentre(own, axis), cell.corner(own)) : new double[3];
        double[] position = lattice.nudged(
                Vectors.plus(site.position(), 1, offset), Closure.Face.along(axis, face.cell(), dimension));
        double[] normal = Vectors.along(axis, -Slots.side(face.cell(), axis));
        double[] beside = Vectors.plus(position, 1, lattice.hair(position));
        WallFlux flux = materials.wall(face.part(), position, normal, geometry.stretch(position, normal), u);
        walls.add(new Wall(Vectors.times(area, normal), offset, materials.tensor(beside, 1, u), flux));
    }

    private static boolean joins(Closure closure, Run run, int axis, int side) {
        Link link = closure.link(axis, side);
        return run.steps[Slots.along(axis, side)] != 0 && (link == null || !link.isSevered());
    }

    /** Returns the gradient at the point, from its neighbours in the same material and from its walls. */
    private double[][] gradient(Run run, Closure closure) {
        LeastSquares fit = new LeastSquares(dimension, slots + 1);
        for (int n = 0; n < 2 * dimension; n++) {
            int side = Slots.side(n, 0);
            if (joins(closure, run, n / 2, side)) {
                double[] slope = new double[slots + 1];
                slope[Slots.along(n / 2, side)] = side / site.spacing(n / 2);
                slope[Slots.CENTRE] = -side / site.spacing(n / 2);
                fit.add(1, Vectors.along(n / 2, 1), slope);
            }
        }
        for (Wall wall : walls) {
            double[] pull = Vectors.times(wall.diffusion, Vectors.unit(wall.area));
            CellFluxes.addCondition(
                    fit,
                    pull,
                    CellFluxes.onWall(wall.flux, pull, 2 * Vectors.length(wall.offset), Slots.CENTRE, slots + 1));
        }
        return fit.solve();
    }

    /** Solves q = constant + slope × u on the wall, where u = u₀ + g·δ + (n·δ)(q − n·A g) / n·A n for any gradient g. */
    private double[] flux(Wall wall, double[][] gradient) {
        double[] normal = Vectors.unit(wall.area);
        double[] pull = Vectors.times(wall.diffusion, normal);
        double depth = Math.max(0, Vectors.dot(normal, wall.offset)) / Math.max(1e-100, Vectors.dot(pull, normal));
        double damping = 1 + Math.max(0, -wall.flux.slope()) * depth;
        double[] value =
                LeastSquares.dot(Vectors.plus(wall.offset, wall.flux.slope() < 0 ? -depth : 0, pull), gradient);
        value[Slots.CENTRE]++;
        double[] flux = new double[slots + 1];
        add(flux, wall.flux.slope() / damping, value);
        flux[slots] += wall.flux.constant() / damping;
        return flux;
    }

    /** u is continuous across a jump in A, so the scheme's differences hold there. Beyond a wall or a resistance, u is extrapolated. */
    private void addConvection(Run run, Closure closure, double[][] gradient) {
        double[] flowing = new double[slots];
        double[] still = new double[slots];
        collector.ask(site, materials.scale, flowing, 0);
        site.setStill(true);
        collector.ask(site, materials.scale, still, 0);
        site.setStill(false);
        boolean divided = closure.fitted().stream().anyMatch(cell -> cell != null && cell.isDivided());
        double volume = divided ? closure.volume() : Math.scalb((double) Integer.bitCount(closure.cells()), -dimension);
        for (int slot = 0; slot < slots; slot++) {
            double weight = volume * (flowing[slot] - still[slot]);
            if (slot == Slots.CENTRE || (run.steps[slot] != 0 && !(divided && closure.isSevered(slot)))) {
                row[slot] += weight;
            } else {
                int beyond = slot;
                double[] offset = new double[3];
                Arrays.setAll(offset, a -> a < dimension ? Slots.offset(beyond, a) * site.spacing(a) : 0);
                row[Slots.CENTRE] += weight;
                add(row, weight, LeastSquares.dot(offset, gradient));
            }
        }
    }
}
