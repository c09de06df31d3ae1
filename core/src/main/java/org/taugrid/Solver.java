package org.taugrid;

import org.taugrid.internal.solve.Engine;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Listener;
import org.taugrid.solution.Solution;

/**
 * One problem with its settings. It keeps the grids and operators of a linear problem on a uniform grid, so solving
 * again costs no set-up. Its solves take turns; use several solvers to solve at once.
 */
public final class Solver {
    private final Engine engine;

    Solver(Engine engine) {
        this.engine = engine;
    }

    /** Solves the problem. */
    public Solution solve() {
        return solve(Listener.NONE);
    }

    /** Solves the problem, and tells a listener of its progress. */
    public Solution solve(Listener listener) {
        return engine.solve(listener);
    }

    /** Replaces the source f for the solves to come, and returns this solver. Earlier solutions stay as they are. */
    public Solver source(Expression source) {
        engine.restate(problem -> problem.source(source));
        return this;
    }

    /**
     * Asks, from any thread, that the solve under way (or else the next) stop soon. It returns the best solution so far,
     * with the status {@code LIMIT}. Interrupting the thread that solves does the same.
     */
    public void cancel() {
        engine.cancel();
    }

    /** Returns a rough forecast of the memory that a solve takes. */
    public long bytesNeeded() {
        return engine.bytesNeeded();
    }
}
