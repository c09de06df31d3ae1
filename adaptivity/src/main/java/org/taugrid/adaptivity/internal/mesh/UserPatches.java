package org.taugrid.adaptivity.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.taugrid.internal.index.Axis;
import org.taugrid.internal.index.Frame;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.iterate.StopReason;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.job.SolverKeys;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.strategy.Memory;
import org.taugrid.internal.strategy.Plan;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;
import org.taugrid.settings.Parameter;

/** The patches that {@code patch.NAME.*} places, and those that the geometry needs. They are there at every λ. */
public final class UserPatches {
    private final Job job;
    private final Lattice start;
    private final GeometryPatches needed;
    private final List<Box> upright = new ArrayList<>();
    private final List<Box> turned = new ArrayList<>();
    private final List<RotatedPatch> strips = new ArrayList<>();

    /** A patch, with its levels counted from the lattice that the run starts on. */
    private record Box(String name, double[] centre, double[] halves, double angle, int[] levels) {
        int lowest() {
            return Arrays.stream(levels).min().orElseThrow();
        }
    }

    /** Takes the lattice that the run starts on, its plan, and the points that the geometry may take. */
    public UserPatches(Job job, Lattice start, Plan plan, double budget) {
        this.job = job;
        this.start = start;
        Grid whole = plan.root().grid();
        needed = new GeometryPatches(start, plan.factory(), budget);
        for (String name : job.settings().names(SolverKeys.PATCH)) {
            Box box = read(name);
            (box.angle == 0 ? upright : turned).add(box);
        }
        int level = turned.stream().mapToInt(Box::lowest).min().orElse(0);
        for (Box box : turned) {
            Frame frame = Frame.turned(box.centre[0], box.centre[1], Math.toRadians(box.angle));
            Lattice parent = start.refined(level);
            double least = 4 * RotatedPatch.HALF_WIDTH * Math.min(parent.spacing(0), parent.spacing(1));
            RotatedPatch strip = RotatedPatch.over(
                    job.problem().domain(),
                    parent,
                    level,
                    frame,
                    Math.max(least, box.halves[0]),
                    Math.max(least, box.halves[1]));
            Optional<String> obstacle = strip.obstacle(whole);
            if (obstacle.isPresent()) {
                throw refusal(
                        box.name,
                        SolverKeys.PATCH_ANGLE,
                        "a rotated patch cannot be combined with " + obstacle.get() + " in or beside it");
            }
            strips.add(strip);
        }
    }

    private Box read(String name) {
        int dimension = start.dimension();
        double[] centre = numbers(name, SolverKeys.PATCH_CENTRE, false);
        double[] halves = Arrays.stream(numbers(name, SolverKeys.PATCH_SIZE, true))
                .map(size -> size / 2)
                .toArray();
        int halvings = Long.numberOfTrailingZeros(start.cells(0) / job.lattice().cells(0));
        int[] levels = Arrays.stream(numbers(name, SolverKeys.PATCH_LEVELS, true))
                .mapToInt(level -> Math.max(0, (int) level - halvings))
                .toArray();
        double angle = job.settings().find(SolverKeys.PATCH_ANGLE, name).orElse(0.0);
        if (!job.problem().domain().encloses(new Point(centre[0], centre[1], dimension == 3 ? centre[2] : 0))) {
            throw refusal(name, SolverKeys.PATCH_CENTRE, "lies outside the domain's box");
        }
        Optional<String> objection = PatchShapes.objection(
                job, angle != 0, Arrays.stream(levels).distinct().count() > 1);
        if (objection.isPresent()) {
            throw refusal(name, angle != 0 ? SolverKeys.PATCH_ANGLE : SolverKeys.PATCH_LEVELS, objection.get());
        }
        double points = 1;
        for (int a = 0; a < dimension; a++) {
            Axis axis = start.refined(levels[a]).axis(a);
            points *= Math.max(8, 2 * halves[a] / axis.spacing());
            if (!axis.canHalveNear(Math.abs(centre[a]) + halves[a])) {
                throw refusal(
                        name, SolverKeys.PATCH_LEVELS, "doubles cannot tell the points of such a fine grid apart");
            }
        }
        if (points > Memory.available() / 100) {
            throw refusal(
                    name,
                    SolverKeys.PATCH_LEVELS,
                    "the patch would hold " + StopReason.figure(points) + " points, more than memory allows");
        }
        return new Box(name, centre, halves, angle, levels);
    }

    private <T extends Number> double[] numbers(String name, Parameter<List<T>> key, boolean oneWillDo) {
        List<T> given =
                job.settings().find(key, name).orElseThrow(() -> refusal(name, key, "is missing: " + key.help()));
        if (given.size() != start.dimension() && !(oneWillDo && given.size() == 1)) {
            throw refusal(
                    name,
                    key,
                    "give " + (oneWillDo ? "one number, or " : "") + start.dimension() + " for this domain's axes");
        }
        double[] numbers = new double[start.dimension()];
        Arrays.setAll(numbers, a -> given.get(given.size() == 1 ? 0 : a).doubleValue());
        return numbers;
    }

    private InputException refusal(String name, Parameter<?> key, String cause) {
        return job.settings().refusal(key.name().replace("*", name), cause);
    }

    public List<RotatedPatch> strips() {
        return strips;
    }

    /** Returns the tree with these patches and no others. */
    public MeshPlan alone(int margin) {
        Tags main = new Tags(start, margin);
        List<Tags> ofStrips =
                strips.stream().map(strip -> new Tags(strip.lattice(), margin)).toList();
        mark(main, ofStrips);
        return new Regridder(job, Refinement.none(start), strips).draft(main, ofStrips);
    }

    /** Adds the tags of the upright frame, and those of the user's strips, which come first among the strips. */
    public void mark(Tags main, List<Tags> ofStrips) {
        needed.mark(main);
        for (Box box : upright) {
            mark(box, box.centre, start, 0, main);
        }
        for (int n = 0; n < turned.size(); n++) {
            mark(
                    turned.get(n),
                    new double[3],
                    strips.get(n).lattice(),
                    strips.get(n).level(),
                    ofStrips.get(n));
        }
    }

    private static void mark(Box box, double[] centre, Lattice base, int baseLevel, Tags tags) {
        int lowest = box.lowest() - baseLevel;
        Lattice cells = base.refined(lowest);
        tags.square(lowest, cells, cells(cells, centre, box.halves));
        for (int a = 0; a < base.dimension(); a++) {
            if (box.levels[a] > box.lowest()) {
                Lattice thin = cells.refined(box.levels[a] - box.lowest(), 1 << a);
                tags.thin(a, box.levels[a] - baseLevel, thin, cells(thin, centre, box.halves), 0);
            }
        }
    }

    private static Region cells(Lattice lattice, double[] centre, double[] halves) {
        long[] low = new long[3];
        long[] high = new long[3];
        for (int a = 0; a < lattice.dimension(); a++) {
            Axis axis = lattice.axis(a);
            double half = Math.max(0, halves[a] - axis.spacing() / 1024);
            low[a] = axis.cellAt(Math.max(axis.coordinate(0), centre[a] - half));
            high[a] = axis.cellAt(Math.min(axis.coordinate(axis.cells()), centre[a] + half));
        }
        return Region.between(low, high);
    }
}
