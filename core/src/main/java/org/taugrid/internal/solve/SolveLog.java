package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.multigrid.Cycled;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.operator.block.Fields;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Listener;
import org.taugrid.solution.Status;
import org.taugrid.solution.Step;

/** What happens in one solve: its steps, warnings and times. It also speaks to the listener. */
public final class SolveLog {
    private final Listener listener;
    private final Work work;
    private final BooleanSupplier cancelled;
    private final Thread caller = Thread.currentThread();
    private final List<Step> steps = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final long start = System.nanoTime();
    private long setupNanos = -1;
    private long listenerNanos;
    private long uncoveredPoints = 1;
    private int fields = 1;
    private @Nullable Approximation lastSolution;

    private record Figures(
            OptionalDouble lambda, long points, long unknowns, int levels, long work, OptionalDouble estimate)
            implements Step {}

    SolveLog(Listener listener, Work work, BooleanSupplier cancelled) {
        this.listener = listener;
        this.work = work;
        this.cancelled = cancelled;
    }

    /** Returns a journal for a side calculation, of which the user hears nothing. */
    public SolveLog aside() {
        return new SolveLog(Listener.NONE, work, this::isCancelled);
    }

    public boolean isCancelled() {
        return cancelled.getAsBoolean() || listener.wantsStop() || caller.isInterrupted();
    }

    public void warn(String warning) {
        warnings.add(warning);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Ends the set-up, unless it has ended before. */
    public void beginSolving() {
        setupNanos = setupNanos < 0 ? System.nanoTime() - start : setupNanos;
    }

    /** Returns the solution of the last step; none before the first. */
    Optional<Approximation> lastSolution() {
        return Optional.ofNullable(lastSolution);
    }

    /** Forgets the steps of a strategy that is given up; their work and time still count. */
    void restart(Disappointment cause) {
        warn("a cheaper cycle " + cause.getMessage() + ", so the solve began again with a sturdier one");
        steps.clear();
        lastSolution = null;
    }

    public void stepFinished(
            Cycled hierarchy, CompositeField solution, OptionalDouble lambda, OptionalDouble estimate) {
        tell(note(hierarchy, solution.uncoveredPoints(), lambda, estimate), solution);
    }

    public void stepFinished(Cycled hierarchy, Fields solution, OptionalDouble lambda, OptionalDouble estimate) {
        fields = solution.fields().size();
        tell(note(hierarchy, solution.components().get(0).uncoveredPoints(), lambda, estimate), solution);
    }

    private void tell(Step step, Approximation solution) {
        lastSolution = solution;
        long before = System.nanoTime();
        listener.stepFinished(step, solution);
        listenerNanos += System.nanoTime() - before;
    }

    Step note(Cycled hierarchy, long uncovered, OptionalDouble lambda, OptionalDouble estimate) {
        uncoveredPoints = uncovered;
        OptionalDouble finite =
                estimate.isPresent() && Double.isFinite(estimate.getAsDouble()) ? estimate : OptionalDouble.empty();
        steps.add(
                new Figures(lambda, hierarchy.points(), uncovered * fields, hierarchy.levels(), work.total(), finite));
        return steps.get(steps.size() - 1);
    }

    void cycleFinished(int cycle, double residual) {
        long before = System.nanoTime();
        listener.cycleFinished(cycle, residual);
        listenerNanos += System.nanoTime() - before;
    }

    SolveOutcome close(StopReason stop, Map<String, String> settings) {
        beginSolving();
        if (stop.status() == Status.ROUND_OFF) {
            warn(stop.reason());
        }
        return new SolveOutcome(
                stop,
                List.copyOf(warnings),
                settings,
                List.copyOf(steps),
                (double) steps.get(steps.size() - 1).work() / (double) uncoveredPoints,
                setupNanos / 1e9,
                (System.nanoTime() - start - setupNanos - listenerNanos) / 1e9);
    }
}
