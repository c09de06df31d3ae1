package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.config.Plugins;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Accelerator;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.EquationSystem;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Smoother;

/** Everything that can be refused before a grid exists. */
final class Validation {
    private Validation() {}

    /** Checks every key and every plugin named, and returns the run's plugins. */
    static Plugins plugins(RunSettings settings, Catalogue catalogue) {
        settings.validate(SolverKeys.ALL, SolverKeys.PLUGINS);
        Plugins plugins = catalogue.forRun(settings);
        plugins.named(SolverKeys.DISCRETIZATION, Discretization.class);
        if (plugins.named(SolverKeys.RELAX_WITH, Discretization.class).orElse(null) instanceof EquationSystem) {
            throw settings.refusal(SolverKeys.RELAX_WITH, "a system cannot serve as a second discretization");
        }
        plugins.named(SolverKeys.SMOOTHER, Smoother.class);
        plugins.named(SolverKeys.RESTRICTION, Restriction.class);
        plugins.named(SolverKeys.PROLONGATION, Prolongation.class);
        plugins.named(SolverKeys.KRYLOV, Accelerator.class);
        return plugins;
    }

    static void check(Job job) {
        RunSettings settings = job.settings();
        boolean fmg = settings.get(SolverKeys.START).equals("fmg");
        if (!fmg && job.isAdaptive()) {
            throw settings.refusal(
                    SolverKeys.START.name(), "an adaptive run starts each step from the last, so only fmg will do");
        }
        if (!fmg && job.extrapolates()) {
            throw settings.refusal(
                    SolverKeys.EXTRAPOLATION.name(), "needs the coarser solutions that solver.start = fmg makes");
        }
        for (Parameter<?> key : List.of(SolverKeys.GOAL, SolverKeys.WEIGHT, SolverKeys.RATIO)) {
            if (!job.isAdaptive() && settings.isChosen(key.name())) {
                throw settings.refusal(
                        key.name(), "not used unless the run is adaptive; give adapt.tolerance or adapt.max-points");
            }
        }
        if (job.system().isPresent()) {
            requireNoScalarTerms(job.problem());
            return;
        }
        requireScalar(job);
        Geometry geometry = new Geometry(job.problem());
        for (Problem.Probe probe : job.problem().probes().values()) {
            requireInside(job, geometry, probe.point(), probe.origin());
        }
        for (Problem.PointSource source : job.problem().pointSources().values()) {
            requireInside(job, geometry, source.point(), source.origin());
        }
    }

    private static void requireNoScalarTerms(Problem problem) {
        boolean mapped = !problem.domain().map().isEmpty();
        if (ProblemTraits.constant(problem.source()) != 0
                || ProblemTraits.constant(problem.reaction()) != 0
                || !ProblemTraits.isStill(problem)
                || !problem.pointSources().isEmpty()
                || (!mapped
                        && (!ProblemTraits.of(problem).isPoisson()
                                || ProblemTraits.constant(problem.diffusion(0, 0)) != 1))) {
            throw new InputException("equation", "a system has no A, b, c or f; it takes its plugin's coefficients");
        }
    }

    private static void requireScalar(Job job) {
        Problem problem = job.problem();
        List<Boundary> parts = new ArrayList<>(problem.parts().values());
        parts.add(problem.boundary());
        if (!problem.fields().equals(List.of("u"))
                || !problem.coefficients().isEmpty()
                || !parts.stream()
                        .allMatch(part ->
                                problem.fields().containsAll(part.values().keySet()))) {
            throw job.settings()
                    .refusal(
                            SolverKeys.DISCRETIZATION,
                            "the problem has a system's fields or coefficients, so name a system");
        }
        if (job.settings().isChosen(SolverKeys.BOUNDARY_RELAXATION.name())) {
            throw job.settings()
                    .refusal(
                            SolverKeys.BOUNDARY_RELAXATION.name(),
                            "is for systems; see " + SolverKeys.LOCAL_RELAXATION.name());
        }
    }

    private static void requireInside(Job job, Geometry geometry, Point point, String origin) {
        if (geometry.justInside(new double[] {point.x(), point.y(), point.z()}, job.lattice()) == null) {
            throw new InputException(origin, "the point lies in a cut, outside the domain");
        }
    }
}
