package org.taugrid;

import org.taugrid.internal.solve.Engine;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Listener;
import org.taugrid.solution.Solution;

/**
 * One problem with its settings. On a uniform grid it keeps its grids and operators, so solving again with another
 * source, other boundary values or another first guess costs no set-up. Its solves take turns; use several solvers to solve at once.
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

    /** Replaces the general boundary condition. Another type, Robin coefficient or {@code where} takes a new set-up. */
    public Solver boundary(Boundary condition) {
        engine.restate(problem -> problem.boundary(condition));
        return this;
    }

    /** Does the same on a side, a cut or another part. */
    public Solver boundary(String part, Boundary condition) {
        engine.restate(problem -> problem.boundary(part, condition));
        return this;
    }

    /** Replaces the first guess of u. */
    public Solver initial(Expression guess) {
        engine.restate(problem -> problem.initial(guess));
        return this;
    }

    /** Takes every field of an earlier solution, on any grids, as the first guess. */
    public Solver initial(Approximation earlier) {
        engine.restate(problem -> {
            earlier.fields().forEach(name -> problem.initial(name, earlier.field(name)));
            return problem;
        });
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
