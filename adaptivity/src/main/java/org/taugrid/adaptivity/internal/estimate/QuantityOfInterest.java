package org.taugrid.adaptivity.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.taugrid.adaptivity.internal.build.TreeSolver;
import org.taugrid.adaptivity.internal.indicator.ErrorWeight;
import org.taugrid.adaptivity.internal.indicator.GoalIndicator;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.geometry.Pullback;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.SolveLog;
import org.taugrid.internal.solve.SolverKeys;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;

/** What the user wants small: a norm of the error, or the error of one probe or integral. */
public final class QuantityOfInterest {
    /** Estimates are raised by this much, since they take for granted a regular convergence that is only approached. */
    public static final double SAFETY = 1.45;

    private final Job job;
    private final @Nullable Point probe;
    private final @Nullable Expression integrand;

    private QuantityOfInterest(Job job, @Nullable Point probe, @Nullable Expression integrand) {
        this.job = job;
        this.probe = probe;
        this.integrand = integrand;
    }

    public static QuantityOfInterest of(Job job) {
        Problem problem = job.problem();
        RunSettings settings = job.settings();
        String goal = settings.find(SolverKeys.GOAL).orElse(null);
        if (goal == null) {
            if (job.norm() == Norm.MAX
                    && !problem.pointSources().isEmpty()
                    && settings.isGiven(SolverKeys.ADAPT_TOLERANCE.name())) {
                throw settings.refusal(
                        SolverKeys.ADAPT_TOLERANCE.name(),
                        "the solution is infinite at a point source, so no tolerance can be met in the maximum norm;"
                                + " set adapt.norm to l2 or l1, or name an adapt.goal");
            }
            return new QuantityOfInterest(job, null, null);
        }
        Problem.Probe probe = problem.probes().get(goal);
        Expression integrand = problem.integrals().get(goal);
        if (probe != null && integrand != null) {
            throw settings.refusal(SolverKeys.GOAL.name(), "'" + goal + "' names both a probe and an integral");
        }
        if (probe == null && integrand == null) {
            List<String> names = new ArrayList<>(problem.probes().keySet());
            names.addAll(problem.integrals().keySet());
            throw settings.refusal(
                    SolverKeys.GOAL.name(),
                    "'" + goal + "' is no probe or integral; there "
                            + (names.isEmpty() ? "are none" : "are: " + String.join(", ", names)));
        }
        return new QuantityOfInterest(job, probe == null ? null : probe.point(), integrand);
    }

    public GoalIndicator goalIndicator() {
        return new GoalIndicator(job, probe, integrand);
    }

    private boolean isGoal() {
        return probe != null || integrand != null;
    }

    /** Returns whether the error is an integral of G τ, rather than the largest local effect of τ. */
    public boolean integrates() {
        return isGoal()
                || job.norm() != Norm.MAX
                || job.settings().find(SolverKeys.WEIGHT).isPresent();
    }

    public double estimate(TreeSolver.Solved solved) {
        if (!isGoal()) {
            return SAFETY * solved.best().estimate().orElseThrow();
        }
        double[] values = new double[solved.solutions().size()];
        Arrays.setAll(values, n -> valueOf(solved.solutions().get(n)));
        double ratio = job.errorRatio();
        double last = values[0] - values[1];
        double before = values[1] - values[2];
        // One difference may vanish by chance, so the one before it is heard too.
        double seen = Math.max(1.5, Math.min(ratio, Math.abs(before / last)));
        double plain = last == 0 ? 0 : Math.abs(last) / (seen - 1);
        plain = Math.max(plain, Math.abs(before) / (ratio * (ratio - 1)));
        if (solved.best().solution() == solved.plain()) {
            return SAFETY * plain;
        }
        double limit = values[0] + last / (ratio - 1);
        double doubt = Math.abs(last * ratio - before) / (ratio - 1);
        return SAFETY * (Math.abs(valueOf(solved.best().solution()) - limit) + doubt / Math.max(1, 2 * (seen - 2)));
    }

    private double valueOf(CompositeField solution) {
        return probe != null ? solution.at(probe)[0] : solution.integral(Objects.requireNonNull(integrand));
    }

    /** Returns G for the next step. */
    public ErrorWeight weight(TreeSolver.Solved solved, SolveLog log) {
        Optional<Expression> given = job.settings().find(SolverKeys.WEIGHT);
        if (given.isPresent()) {
            return ErrorWeight.given(Pullback.onBox(job.problem().domain(), given.get()), solved.plain());
        }
        ErrorWeight weight = integrates() ? new Adjoint(job, probe, integrand, solved, log) : ErrorWeight.LOCAL;
        return ErrorWeight.easedAtSources(weight, job.problem(), probe);
    }
}
