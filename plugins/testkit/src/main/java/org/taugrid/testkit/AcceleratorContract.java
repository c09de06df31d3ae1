package org.taugrid.testkit;

import static org.junit.jupiter.api.Assertions.fail;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.taugrid.TauGrid;
import org.taugrid.settings.Settings;

/** Requires that accelerated cycles converge to the same solution, and in fewer steps where the cycle is slow. */
public abstract class AcceleratorContract extends PluginContract {
    /** Tests the accelerator of this name. */
    protected AcceleratorContract(String name) {
        super("accelerator", "solver.krylov", name);
    }

    @Test
    void speedsASlowCycleUp() {
        Manufactured problem = firstAccepted();
        Settings slow = cells(32)
                .with("smoother", "jacobi")
                .with("smoother.weight", 0.3)
                .with("solver.pre", 1)
                .with("solver.post", 1)
                .with("solver.start", "random")
                .with("solver.tolerance", 1e-8);
        int bare = TauGrid.create()
                .solve(problem.problem(), slow.with("solver.krylov", "none"))
                .cycles();
        int accelerated = solve(problem, slow).cycles();
        if (accelerated > 0.8 * bare) {
            fail(name + " gains too little: " + accelerated + " cycles with it, and " + bare + " without.");
        }
    }

    @TestFactory
    Stream<DynamicTest> makesCyclesConverge() {
        return onEachProblem(problem -> requireConvergence(problem, "Does it need a symmetry that it should ask for?"));
    }
}
