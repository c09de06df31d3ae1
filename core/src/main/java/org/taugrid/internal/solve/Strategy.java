package org.taugrid.internal.solve;

import java.util.List;
import java.util.Optional;
import org.taugrid.internal.config.Plugins;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.cycle.Cycle;
import org.taugrid.internal.cycle.Method;
import org.taugrid.internal.equation.Survey;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Accelerator;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Smoother;

/**
 * How a hierarchy is built and cycled: what the user chose, and the rest to suit the stencils.
 *
 * @param isHard whether the sturdy parts were asked for
 * @param canEscalate whether a sturdier strategy is left to try, with the user's leave
 */
public record Strategy(
        Method method,
        Cycle cycle,
        Optional<Accelerator> accelerator,
        boolean relaxesLocally,
        boolean isHard,
        boolean canEscalate)
        implements Convergence.Policy {
    private static final int LAST_EFFORT = 2;

    /** A user who sets any of these is studying that very cycle, and it is left alone. */
    private static final List<String> STUDIED = List.of(
            Keys.SMOOTHER,
            Keys.RESTRICTION,
            Keys.PROLONGATION,
            Keys.CYCLE.name(),
            Keys.PRE.name(),
            Keys.POST.name(),
            Keys.CYCLES.name(),
            Keys.COARSE_OPERATOR.name());

    /**
     * What is known of a problem besides its stencils.
     *
     * @param effort how many strategies have disappointed already
     */
    record Circumstances(
            Needs needs,
            boolean hasPatches,
            boolean hasCuts,
            boolean isNonlinear,
            boolean extrapolates,
            boolean isDouble,
            int effort) {}

    static Strategy choose(RunSettings settings, Plugins plugins, Survey survey, Circumstances given) {
        boolean studied = false;
        for (String key : STUDIED) {
            studied |= settings.isChosen(key);
        }
        int dimension = given.needs.dimension();
        boolean maySemi = settings.find(Keys.COARSENING).map("semi"::equals).orElse(!settings.isChosen(Keys.SMOOTHER));
        boolean anisotropic = survey.weakestShare() < 0.4;
        boolean indefinite = survey.largestWaveNumber() > 4;
        boolean hard = given.effort > 0
                || survey.drift() > 10
                || survey.mixing() > 0.3
                || survey.isAnisotropyUneven()
                || (anisotropic && (!maySemi || given.hasPatches))
                || indefinite;
        boolean symmetric = hard && !indefinite && !given.isNonlinear && !given.hasPatches && survey.isSymmetric();
        Needs needs = given.needs.forCycle(hard, symmetric);
        boolean galerkin = resolve(settings, Keys.COARSE_OPERATOR, hard && !indefinite ? "galerkin" : "rediscretize")
                .equals("galerkin");
        boolean semi = resolve(
                        settings,
                        Keys.COARSENING,
                        maySemi && survey.weakestShare() < 0.49 && (!hard || dimension == 3) ? "semi" : "full")
                .equals("semi");
        int small = hard || given.hasCuts || given.isNonlinear ? 350 : 50;
        Method method = new Method(
                plugins.choose(Keys.SMOOTHER, Smoother.class, needs),
                plugins.choose(Keys.RESTRICTION, Restriction.class, needs),
                plugins.choose(Keys.PROLONGATION, Prolongation.class, needs),
                galerkin,
                semi,
                resolve(
                        settings,
                        Keys.COARSEST,
                        given.effort == LAST_EFFORT ? 4300 : studied && !given.isNonlinear ? 9 : small),
                given.extrapolates ? 6 : 4,
                settings::refusal);
        Cycle cycle = given.effort == LAST_EFFORT
                ? cycle(settings, "W", 2, 2)
                : cycle(settings, hard && !symmetric ? "F" : "V", hard ? 1 : 2, 1);
        return new Strategy(
                method,
                cycle,
                accelerator(settings, plugins, needs, given.isDouble),
                resolve(settings, Keys.LOCAL_RELAXATION, given.hasPatches || !(studied || hard) ? "on" : "off")
                        .equals("on"),
                hard,
                !studied && given.effort < LAST_EFFORT);
    }

    /** Returns the same strategy with no other to fall back on. */
public Strategy lastResort() {
return new Strategy(method, cycle, accelerator, relaxesLocally, isHard, false);
}

private static Optional<Accelerator> accelerator(
            RunSettings settings, Plugins plugins, Needs needs, boolean isDouble) {
        if (!isDouble) {
            return plugins.offer(Keys.KRYLOV, Accelerator.class, needs);
        }
        if (plugins.named(Keys.KRYLOV, Accelerator.class).isPresent()) {
            throw settings.refusal(
                    Keys.KRYLOV,
                    "cannot be combined with double discretization (solver.relax-with), which drives no residual to zero");
        }
        settings.resolve(Keys.KRYLOV, "none");
        return Optional.empty();
    }

    /** Returns the user's cycle, with the automatic choices for what the user has left open. */
    static Cycle cycle(RunSettings settings, String autoShape, int autoPre, int autoPost) {
        String shape = resolve(settings, Keys.CYCLE, autoShape);
        int pre = resolve(settings, Keys.PRE, autoPre);
        int post = resolve(settings, Keys.POST, autoPost);
        if (pre + post == 0) {
            throw settings.refusal(Keys.POST.name(), "a cycle needs at least one sweep, before or after");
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
