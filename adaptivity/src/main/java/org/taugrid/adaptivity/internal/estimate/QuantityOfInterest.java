package org.taugrid.adaptivity.internal.estimate;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taugrid.adaptivity.internal.build.TreeSolver;
import org.taugrid.adaptivity.internal.indicator.ErrorWeight;
import org.taugrid.adaptivity.internal.indicator.GoalIndicator;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.geometry.Pullback;
import org.taugrid.internal.iterate.SolveLog;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.job.SolverKeys;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;
import org.taugrid.problem.Surface;
import org.taugrid.solution.Approximation;
import org.taugrid.spi.ErrorEstimator;

/** What the user wants small: a norm of the error, or the error of one probe, integral or flux. */
public final class QuantityOfInterest {
    /** Estimates are raised by this much, since they take for granted a regular convergence that is only approached. */
    public static final double SAFETY = 1.45;

    private final Job job;
    private final Problem stated;
    private final @Nullable String goal;
    private final @Nullable Point probe;
    private final @Nullable Expression integrand;

    /** Takes the problem as the user stated it, too. */
    public QuantityOfInterest(Job job, Problem stated) {
        this.job = job;
        this.stated = stated;
        Problem problem = job.problem();
        RunSettings settings = job.settings();
        goal = settings.find(SolverKeys.GOAL).orElse(null);
        Problem.Probe onBox = problem.probes().get(goal);
        probe = onBox == null ? null : onBox.point();
        // The weight of an integral over the boundary, or of derivatives, is that of the solution's mean.
        Expression overDomain = problem.integralSurfaces().containsKey(goal)
                ? null
                : problem.integrals().get(goal);
        integrand = overDomain == null || overDomain.dependsOnGradient() ? null : overDomain;
        if (goal == null) {
            if (job.norm() == Norm.MAX
                    && !problem.pointSources().isEmpty()
                    && settings.isGiven(SolverKeys.ADAPT_TOLERANCE.name())) {
                throw settings.refusal(
                        SolverKeys.ADAPT_TOLERANCE.name(),
                        "the solution is infinite at a point source, so no tolerance can be met in the maximum norm;"
                                + " set adapt.norm to l2 or l1, or name an adapt.goal");
            }
            return;
        }

        List<String> names = Stream.of(problem.probes(), problem.integrals(), problem.fluxes())
                .flatMap(kind -> kind.keySet().stream())
                .toList();
        if (Collections.frequency(names, goal) > 1) {
            throw settings.refusal(
                    SolverKeys.GOAL.name(),
                    "'" + goal + "' names both a probe and an integral, or one of them and a flux");
        }
        if (!names.contains(goal)) {
            throw settings.refusal(
                    SolverKeys.GOAL.name(),
                    "'" + goal + "' is no probe or integral, and no flux; there "
                            + (names.isEmpty() ? "are none" : "are: " + String.join(", ", names)));
        }
    }

    public GoalIndicator goalIndicator() {
        return new GoalIndicator(job, probe, integrand);
    }

    private boolean isGoal() {
        return goal != null;
    }

    /** Returns whether the error is an integral of G τ, rather than the largest local effect of τ. */
    public boolean integrates() {
        return isGoal()
                || job.isSystem()
                || job.norm() != Norm.MAX
                || job.settings().find(SolverKeys.WEIGHT).isPresent();
    }

    /** Of a probe, every field counts. */
    public double estimate(ErrorEstimator.Evidence evidence) {
        if (!isGoal()) {
            return SAFETY * evidence.errorInNorm();
        }
        List<double[]> values = evidence.sequence().stream().map(this::valuesOf).toList();
        double[] extrapolated = evidence.isExtrapolated() ? valuesOf(evidence.solution()) : new double[0];
        return SAFETY
                * IntStream.range(0, values.get(0).length)
                        .mapToDouble(n -> error(
                                values.get(0)[n],
                                values.get(1)[n],
                                values.get(2)[n],
                                n < extrapolated.length ? extrapolated[n] : values.get(0)[n]))
                        .max()
                        .orElseThrow();
    }

    /** Returns |J₀ − J₁| / (ρ − 1), with the ratio ρ that the differences show; for an extrapolated value, how far that is from it. */
    private double error(double finest, double twin, double coarsest, double given) {
        double ratio = job.errorRatio();
        double last = finest - twin;
        double before = twin - coarsest;
        double seen = last == 0 ? ratio : Math.max(1.5, Math.min(ratio, Math.abs(before / last)));
        if (given == finest) {
            // One difference may vanish by chance, so the one before it counts too.
            return Math.max(Math.abs(last) / (seen - 1), Math.abs(before) / (ratio * (ratio - 1)));
        }
        double limit = finest + last / (ratio - 1);
        double doubt = Math.abs(last * ratio - before) / (ratio - 1);
        return Math.abs(given - limit) + doubt / Math.max(1, 2 * (seen - 2));
    }

    private double[] valuesOf(Approximation solution) {
        Problem.Probe at = stated.probes().get(goal);
        Expression formula = at != null
                ? stated.probeFormulas().get(goal)
                : stated.integrals().get(goal);
        Surface surface = formula == null
                ? stated.fluxes().get(goal)
                : stated.integralSurfaces().get(goal);
        if (at != null) {
            return formula == null ? solution.at(at.point()) : new double[] {solution.at(at.point(), formula)};
        }
        return new double[] {
            formula == null
                    ? solution.flux(Objects.requireNonNull(surface))
                    : surface == null ? solution.integral(formula) : solution.integral(formula, surface)
        };
    }

    /** Returns G for the next step. */
    public ErrorWeight weight(TreeSolver.Solved solved, SolveLog log) {
        Optional<Expression> given = job.settings().find(SolverKeys.WEIGHT);
        if (given.isPresent()) {
            return ErrorWeight.given(Pullback.onBox(job.problem().domain(), given.get()), solved.plain());
        }
        if (job.isSystem()) {
            // The small grid of the adjoint does not show how it falls toward the corners.
            ErrorWeight fading = ErrorWeight.fadingInCorners(job.problem().domain());
            ErrorWeight adjoint =
                    probe != null || integrand != null ? Adjoint.discrete(probe, integrand, solved) : ErrorWeight.LOCAL;
            return (field, position) -> fading.at(field, position) * adjoint.at(field, position);
        }
        ErrorWeight weight = integrates() ? Adjoint.continuous(job, probe, integrand, solved, log) : ErrorWeight.LOCAL;
        return ErrorWeight.easedAtSources(weight, job.problem(), probe);
    }
}
