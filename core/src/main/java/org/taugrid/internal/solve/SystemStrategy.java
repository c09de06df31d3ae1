package org.taugrid.internal.solve;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.taugrid.internal.config.Plugins;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.multigrid.Cycle;
import org.taugrid.spi.Accelerator;

/**
 * How a system is cycled: what the user chose, and the rest by default. Each disappointment makes the coarsest grid
 * finer, since what defeats a flow's cycles is a coarse grid that cannot show the flow.
 *
 * @param coarsest a grid with no more unknowns than this is solved directly
 * @param boundaryLines the depth of boundary relaxation; negative if the plugin's own holds
 */
record SystemStrategy(
        Cycle cycle, Optional<Accelerator> accelerator, int coarsest, int boundaryLines, boolean canEscalate)
        implements Convergence.Policy {
    /** A direct solve with this many unknowns takes a fraction of a second. */
    static final int MODEST = 3500;

    /** By effort; for three fields, grids of 8², 32² and 64² cells. */
    private static final List<Integer> COARSEST = List.of(500, MODEST, 13_000);

    private static final List<String> SCALAR_ONLY = List.of(
            SolverKeys.SMOOTHER,
            SolverKeys.RESTRICTION,
            SolverKeys.PROLONGATION,
            SolverKeys.RELAX_WITH,
            SolverKeys.ACCURACY_BY.name(),
            SolverKeys.COARSE_OPERATOR.name(),
            SolverKeys.COARSENING.name(),
            SolverKeys.LOCAL_RELAXATION.name());

    static SystemStrategy choose(RunSettings settings, Plugins plugins, ProblemTraits needs, int effort) {
        for (String key : SCALAR_ONLY) {
            if (settings.isChosen(key)) {
                throw settings.refusal(key, "cannot be chosen for a system, whose plugin says how it is relaxed");
            }
        }
        if (!settings.get(SolverKeys.EXTRAPOLATION).equals("none")) {
            throw settings.refusal(
                    SolverKeys.EXTRAPOLATION.name(), "tau-extrapolation cannot be combined with a system");
        }
        boolean studied = Stream.of(
                        SolverKeys.CYCLE, SolverKeys.PRE, SolverKeys.POST, SolverKeys.CYCLES, SolverKeys.COARSEST)
                .anyMatch(key -> settings.isChosen(key.name()));
        return new SystemStrategy(
                Strategy.cycle(settings, "F", 2, 1),
                plugins.offer(SolverKeys.KRYLOV, Accelerator.class, needs.forCycle(true, false, false)),
                Strategy.resolve(settings, SolverKeys.COARSEST, COARSEST.get(effort)),
                settings.find(SolverKeys.BOUNDARY_RELAXATION).orElse(-1),
                !studied && effort < COARSEST.size() - 1);
    }

    @Override
    public boolean isHard() {
        return true;
    }

    @Override
    public boolean relaxesLocally() {
        return false;
    }
}
