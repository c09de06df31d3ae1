package org.taugrid.testkit;

import static org.junit.jupiter.api.Assertions.fail;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.taugrid.internal.analysis.FourierAnalysis;
import org.taugrid.settings.Settings;

/** Finds a smoother's smoothing factor by Fourier analysis, and requires that cycles with it converge. */
public abstract class SmootherContract extends PluginContract {
    private static final double TOLERANCE = 0.005;

    private final double smoothingFactor;

    /**
     * Tests the smoother of this name.
     *
     * @param smoothingFactor the most that one sweep may leave of the high frequencies, on the first of the {@link
     *     #problems} that it accepts: by default the five-point Laplacian, where Gauss–Seidel has 0.5
     */
    protected SmootherContract(String name, double smoothingFactor) {
        super("smoother", "smoother", name);
        this.smoothingFactor = smoothingFactor;
    }

    @Override
    Settings partners() {
        return Settings.empty().with("solver.krylov", "none");
    }

    @Test
    void smoothsAsClaimed() {
        FourierAnalysis analysis = frozen(firstAccepted(), cells(32), FourierAnalysis::of);
        if (!(analysis.amplification() <= 1 + TOLERANCE)) {
            fail(say(
                    "%s is unstable: a sweep multiplies some errors by %.3g. Has the change the wrong sign, or too"
                            + " large a weight?",
                    name, analysis.amplification()));
        }
        if (!(analysis.smoothingFactor() <= smoothingFactor + TOLERANCE)) {
            fail(say(
                    "%s claims a smoothing factor of %.3f, but a sweep leaves %.3f of some high frequencies.",
                    name, smoothingFactor, analysis.smoothingFactor()));
        }
    }

    @TestFactory
    Stream<DynamicTest> makesCyclesConverge() {
        return onEachProblem(problem -> requireConvergence(
                problem, "Does it use every weight of each point, and take them in anew in update()?"));
    }
}
