package org.taugrid.internal.job;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.taugrid.internal.config.PluginContractException;
import org.taugrid.internal.config.Plugins;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.operator.stencil.Discretizer;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Problem;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.EquationSystem;

/**
 * A problem with its settings, plugins and threads: all that a run has to work with.
 *
 * @param problem as stated on the box, if its domain is body-fitted
 */
public record Job(
        Problem problem, RunSettings settings, Plugins plugins, Discretization scheme, Workers workers, Work work) {
    /** Chooses the discretization. */
    public static Job of(Problem problem, Plugins plugins, Workers workers, Work work) {
        Discretization scheme =
                plugins.choose(SolverKeys.DISCRETIZATION, Discretization.class, ProblemTraits.of(problem));
        if (scheme.order() < 1) {
            throw new PluginContractException(scheme, "order() must be at least 1, not " + scheme.order());
        }
        return new Job(problem, plugins.settings(), plugins, scheme, workers, work);
    }

    /** Returns the same job for a problem with other data. */
    public Job on(Problem other) {
        return new Job(other, settings, plugins, scheme, workers, work);
    }

    /** Returns a job with default settings, for a side calculation whose work counts as this job's. */
    public Job aside(Problem other) {
        return of(other, plugins.withDefaults(), workers, work);
    }

    /** Returns whether the plugin states the equations, their boundary conditions included. */
    public boolean isSystem() {
        return scheme instanceof EquationSystem;
    }

    public boolean isNonlinear() {
        return !(scheme instanceof Discretization.Weights) || Discretizer.dependsOnSolution(problem);
    }

    /** Returns by how much the error of a smooth solution falls when the mesh size is halved. */
    public double errorRatio() {
        return Math.pow(2, scheme.order());
    }

    public boolean extrapolates() {
        return settings.get(SolverKeys.EXTRAPOLATION).equals("tau");
    }

    /** Returns the names in {@code adapt.goal}. */
    public List<String> goals() {
        return settings.find(SolverKeys.GOAL).stream()
                .flatMap(list -> Stream.of(list.split(",", -1)))
                .map(String::strip)
                .distinct()
                .toList();
    }

    public Norm norm() {
        return Norm.valueOf(settings.get(SolverKeys.NORM).toUpperCase(Locale.ROOT));
    }

    /** Returns the points along each axis through which a solution is carried to other grids: more than its order. */
    public int interpolationOrder() {
        return extrapolates() || scheme.order() > 2 ? 6 : 4;
    }

    public boolean isAdaptive() {
        return SolverKeys.isAdaptive(settings);
    }

    public boolean hasStoppingCriteria() {
        return SolverKeys.hasStoppingCriteria(settings);
    }

    /** Returns the lattice that {@code grid.cells} asks for. */
    public Lattice lattice() {
        List<Integer> given = settings.get(SolverKeys.CELLS);
        long[] cells = new long[problem.domain().dimension()];
        if (given.size() != 1 && given.size() != cells.length) {
            throw settings.refusal(
                    SolverKeys.CELLS.name(), "give one number, or " + cells.length + " for this domain's axes");
        }
        for (int a = 0; a < cells.length; a++) {
            cells[a] = given.get(given.size() == 1 ? 0 : a);
        }
        return Lattice.over(problem.domain(), cells);
    }
}
