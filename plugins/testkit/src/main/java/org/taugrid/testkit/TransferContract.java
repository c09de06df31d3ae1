package org.taugrid.testkit;

import static org.junit.jupiter.api.Assertions.fail;

import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.taugrid.internal.analysis.FrozenProblem;
import org.taugrid.internal.analysis.FrozenTransfer;
import org.taugrid.settings.Settings;

/** What {@link ProlongationContract} and {@link RestrictionContract} share: the order, and that cycles converge. */
public abstract class TransferContract extends PluginContract {
    private final int order;
    private final Function<FrozenProblem, FrozenTransfer> weights;

    TransferContract(String kind, String name, int order, Function<FrozenProblem, FrozenTransfer> weights) {
        super(kind, kind, name);
        this.order = order;
        this.weights = weights;
    }

    /** Red-black relaxation leaves residuals that only some restrictions can take (Guide §4.4). */
    @Override
    Settings partners() {
        return Settings.empty().with("smoother", "gauss-seidel").with("solver.krylov", "none");
    }

    @Test
    void hasItsOrder() {
        FrozenTransfer transfer = frozen(firstAccepted(), cells(32), weights);
        if (!(Math.abs(transfer.gain() - 1) < 1e-6)) {
            fail(say(
                    "%s multiplies a constant by %.4g. On average the weights at a fine point must sum to 1, for a"
                            + " restriction too: full weighting is alongEachAxis(1, 0.5).",
                    name, transfer.gain()));
        }
        if (transfer.order() != order) {
            fail(say(
                    "%s claims order %d, but has order %d: that is the lowest degree of a polynomial that its weights"
                            + " do not interpolate exactly.",
                    name, order, transfer.order()));
        }
    }

    @TestFactory
    Stream<DynamicTest> makesCyclesConverge() {
        return onEachProblem(
                problem -> requireConvergence(problem, "Do the weights hold beside the boundary, and along z?"));
    }
}
