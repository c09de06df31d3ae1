package org.taugrid.internal.solve;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.taugrid.internal.config.Plugins;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.multigrid.Cycle;
import org.taugrid.internal.multigrid.MultigridOptions;
import org.taugrid.internal.operator.stencil.OperatorTraits;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Accelerator;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Smoother;

/**
 * How a hierarchy is built and cycled: what the user chose, and the rest to suit the stencils.
 *
 * @param reserve offers an accelerator for a cycle that has none and proves sluggish
 * @param isHard whether the sturdy parts were asked for
 * @param canEscalate whether a sturdier strategy is left to try, with the user's leave
 */
public record Strategy(
        MultigridOptions method,
        Cycle cycle,
        Optional<Accelerator> accelerator,
        Supplier<Optional<Accelerator>> reserve,
        boolean relaxesLocally,
        boolean isHard,
        boolean canEscalate)
        implements Convergence.Policy {
    /** The Péclet number of the box up to which the cheap cycle is still the faster. */
    static final double MILD_DRIFT = 10;

    private static final int LAST_EFFORT = 2;

    /** A user who sets any of these is studying that very cycle, and it is left alone. */
    private static final List<String> STUDIED = List.of(
            SolverKeys.SMOOTHER,
            SolverKeys.RESTRICTION,
            SolverKeys.PROLONGATION,
            SolverKeys.CYCLE.name(),
            SolverKeys.PRE.name(),
            SolverKeys.POST.name(),
            SolverKeys.CYCLES.name(),
            SolverKeys.COARSE_OPERATOR.name());

    /**
     * What is known of a problem besides its stencils.
     *
     * @param effort how many strategies have disappointed already
     */
    record Circumstances(
            ProblemTraits needs,
            boolean hasPatches,
            boolean hasCuts,
            boolean flows,
            boolean isNonlinear,
            boolean isHighOrder,
            boolean isDouble,
            int effort) {}

    static Strategy choose(RunSettings settings, Plugins plugins, OperatorTraits traits, Circumstances given) {
        boolean studied = STUDIED.stream().anyMatch(settings::isChosen);
        boolean desperate = given.effort == LAST_EFFORT;
        boolean maySemi = settings.find(SolverKeys.COARSENING)
                .map("semi"::equals)
                .orElse(!settings.isChosen(SolverKeys.SMOOTHER));
        boolean indefinite = traits.largestWaveNumber() > 4;
        boolean hard = isHard(traits, given, maySemi);
        boolean symmetric = (hard || settings.isChosen(SolverKeys.KRYLOV))
                && !(indefinite || given.isNonlinear || given.hasPatches || given.isDouble)
                && traits.isSymmetric();
        ProblemTraits needs = given.needs.forCycle(hard, symmetric, given.isDouble);

        // In 2D the sturdy smoother copes with any anisotropy, but in 3D lines are not enough.
        boolean semi = maySemi && (hard ? traits.axisAcrossPlanes() >= 0 : traits.weakestShare() < 0.49);
        int small = hard && given.flows
                ? 1100
                : hard || traits.drift() > 1 || given.hasCuts || given.isNonlinear ? 350 : 50;
        MultigridOptions method = new MultigridOptions(
                plugins.choose(SolverKeys.SMOOTHER, Smoother.class, needs),
                plugins.choose(SolverKeys.RESTRICTION, Restriction.class, needs),
                plugins.choose(SolverKeys.PROLONGATION, Prolongation.class, needs),
                resolve(settings, SolverKeys.COARSE_OPERATOR, hard && !indefinite ? "galerkin" : "rediscretize")
                        .equals("galerkin"),
                resolve(settings, SolverKeys.COARSENING, semi ? "semi" : "full").equals("semi"),
                hard && needs.dimension() == 3 && !settings.isChosen(SolverKeys.SMOOTHER),
                symmetric,
                resolve(
                        settings,
                        SolverKeys.COARSEST,
                        desperate ? directlySolvable(given, indefinite) : studied && !given.isNonlinear ? 9 : small),
                given.isHighOrder ? 6 : 4,
                settings::refusal);
        return new Strategy(
                method,
                cycle(
                        settings,
                        desperate || given.isDouble || (hard && !symmetric && (indefinite || given.flows)) ? "W" : "V",
                        hard && !desperate ? 1 : 2,
                        desperate ? 2 : 1),
                plugins.offer(SolverKeys.KRYLOV, Accelerator.class, needs),
                studied || given.isDouble
                        ? Optional::empty
                        : () -> plugins.offer(
                                SolverKeys.KRYLOV, Accelerator.class, given.needs.forCycle(true, false, false)),
                resolve(
                                settings,
                                SolverKeys.LOCAL_RELAXATION,
                                given.hasPatches || !(studied || hard || given.isDouble) ? "on" : "off")
                        .equals("on"),
                hard,
                !studied && !desperate && !given.isDouble);
    }

    private static boolean isHard(OperatorTraits traits, Circumstances given, boolean maySemi) {
        if (given.isDouble) {
            return false; // a smoother that nearly solves the stable equations would undo the accuracy of the others
        }
        return given.effort > 0
                || traits.drift() > MILD_DRIFT
                || traits.mixing() > 0.3
                || traits.isAnisotropyUneven()
                || (traits.weakestShare() < 0.4 && (!maySemi || given.hasPatches))
                || traits.largestWaveNumber() > 4;
    }

    /** Returns the unknowns of the coarsest grid when all else has failed. Waves need it as fine as can be afforded. */
    private static int directlySolvable(Circumstances given, boolean indefinite) {
        if (given.isNonlinear) {
            return 1100; // it is factored again in every cycle
        }
        return given.needs.dimension() == 2 ? (indefinite ? 270_000 : 67_000) : (indefinite ? 36_000 : 5000);
    }

    @Override
    public boolean backtracks() {
        return isHard && !canEscalate;
    }

    @Override
    public Optional<Accelerator> lateAccelerator() {
        return reserve.get();
    }

    /** Returns the strategy for overlapping patches, whose few slow errors no sturdier cycle removes but a Krylov method does. */
    public Strategy forOverlaps() {
        return new Strategy(method, cycle, accelerator.or(reserve), reserve, relaxesLocally, isHard, false);
    }

    /** Returns the same strategy with no other to fall back on. */
    public Strategy lastResort() {
        return new Strategy(method, cycle, accelerator, reserve, relaxesLocally, isHard, false);
    }

    /** Returns the user's cycle, with the automatic choices for what the user has left open. */
    static Cycle cycle(RunSettings settings, String autoShape, int autoPre, int autoPost) {
        String shape = resolve(settings, SolverKeys.CYCLE, autoShape);
        int pre = resolve(settings, SolverKeys.PRE, autoPre);
        int post = resolve(settings, SolverKeys.POST, autoPost);
        if (pre + post == 0) {
            throw settings.refusal(SolverKeys.POST.name(), "a cycle needs at least one sweep, before or after");
        }
        double index = shape.equals("V") ? 1 : shape.equals("W") || shape.equals("F") ? 2 : Double.parseDouble(shape);
        return new Cycle(pre, post, index, shape.equals("F"));
    }

    /** Returns the user's value, or else records and returns an automatic one. */
    static <T> T resolve(RunSettings settings, Parameter<T> key, T automatic) {
        Optional<T> chosen = settings.find(key);
        if (chosen.isEmpty()) {
            settings.resolve(key.name(), key.format(automatic));
        }
        return chosen.orElse(automatic);
    }
}
