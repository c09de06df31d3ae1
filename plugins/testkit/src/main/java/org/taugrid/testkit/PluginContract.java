package org.taugrid.testkit;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.taugrid.TauGrid;
import org.taugrid.internal.analysis.AnalysedProblem;
import org.taugrid.internal.analysis.FrozenProblem;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Parameter;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Leaves;
import org.taugrid.solution.Norms;
import org.taugrid.solution.Solution;

/** What is asked of a plugin of any kind. Extend one of its subclasses. */
public abstract class PluginContract {
    /** How a run words its refusal when a plugin objects. */
    private static final String OBJECTION = "cannot serve this problem";

    private static final int THREADS = 4;

    final String name;
    private final String kind;
    private final String key;

    PluginContract(String kind, String key, String name) {
        this.kind = kind;
        this.key = key;
        this.name = name;
    }

    /** Returns keys to add to every run: the plugin's parameters, or the partners that it needs. By default none. */
    protected Settings settings() {
        return Settings.empty();
    }

    /**
     * Returns the problems to solve. By default they have variable and mixed diffusion, convection, reaction, a
     * nonlinear source, a Neumann side, a hole, a periodic axis and three dimensions, one at a time. The first that the
     * plugin accepts also serves to test patches and threads.
     */
    protected List<Manufactured> problems() {
        return Problems.ALL;
    }

    /** Returns the keys that this contract sets, unless {@link #settings} does. */
    Settings partners() {
        return Settings.empty();
    }

    @Test
    void isListedAndDescribed() {
        Catalogue.Entry entry = entry();
        assertFalse(entry.help().isBlank(), name + " has no help");
        for (Parameter<?> parameter : entry.parameters()) {
            assertFalse(parameter.help().isBlank(), "the parameter " + parameter + " of " + name + " has no help");
        }
    }

    @Test
    void worksOnPatches() {
        Manufactured given = firstAccepted();
        // Where the solution is smooth, a weight draws the patches to one side.
        boolean singular = given == Problems.POISSON;
        Manufactured problem = singular ? Problems.CORNER : given;
        Settings start = cells(dimension(problem) == 2 ? 16 : 8);
        Settings adaptive = start.with("adapt.max-points", 20_000);
        double middle =
                (problem.problem().domain().min(0) + problem.problem().domain().max(0)) / 2;
        Solution patched = onPatches(
                problem, singular ? adaptive : adaptive.with("adapt.weight", "if(x < " + middle + ", 1, 0.05)"));
        double before = error(problem, solve(problem, start));
        double after = error(problem, patched);
        if (!(after < before / (singular ? 20 : 2))) {
            fail(say(
                    "%s gains too little from patches on '%s': the error is %.3g without them and %.3g with them. Does"
                            + " it take every point for an unknown, or keep anything from one grid to the next?",
                    name, problem.name(), before, after));
        }
    }

    @Test
    void givesTheSameBitsOnAnyNumberOfThreads() {
        Manufactured problem = firstAccepted();
        Settings settings = all(
                cells(dimension(problem) == 2 ? (isSystem() ? 96 : 128) : 32).with("solver.cycles", 2));
        double[] alone = values(TauGrid.create().threads(1).solve(problem.problem(), settings));
        for (int attempt = 0; attempt < (isSystem() ? 1 : 2); attempt++) {
            TauGrid threaded = TauGrid.create()
                    .overriding(binder -> binder.bind(Workers.class).toInstance(Workers.eager(THREADS)));
            if (!Arrays.equals(alone, values(threaded.solve(problem.problem(), settings)))) {
                fail(name + " gives other values on " + THREADS + " threads than on one. It is called from several"
                        + " threads at once, so it must change no field after configure(), and its parallel tasks"
                        + " must be independent.");
            }
        }
    }

    private static double[] values(Solution solution) {
        DoubleStream.Builder values = DoubleStream.builder();
        for (Leaves leaves : solution.leaves()) {
            leaves.forEachPoint((x, y, z, fields) -> Arrays.stream(fields).forEach(values));
        }
        return values.build().toArray();
    }

    Catalogue.Entry entry() {
        List<Catalogue.Entry> ofKind = Catalogue.load(List.of()).entries().stream()
                .filter(entry -> entry.kind().equals(kind))
                .toList();
        return ofKind.stream()
                .filter(entry -> entry.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + kind + " is named '" + name + "', only "
                        + ofKind.stream().map(Catalogue.Entry::name).toList()
                        + ". Is its class listed in src/main/resources/META-INF/services/org.taugrid.spi.Plugin?"));
    }

    /** Returns a test for each problem, which is skipped if the plugin objects. */
    Stream<DynamicTest> onEachProblem(Consumer<Manufactured> test) {
        return problems().stream()
                .map(problem -> DynamicTest.dynamicTest(problem.name(), () -> {
                    objection(problem).ifPresent(Assumptions::abort);
                    test.accept(problem);
                }));
    }

    Optional<String> objection(Manufactured problem) {
        entry();
        try {
            if (isSystem()) {
                TauGrid.create().solver(problem.problem(), all(cells(16)));
                return Optional.empty();
            }
            return AnalysedProblem.study(
                    problem.problem(), all(cells(16)), Catalogue.load(List.of()), 1, subject -> Optional.empty());
        } catch (InputException refusal) {
            return Optional.of(asObjection(refusal));
        }
    }

    Manufactured firstAccepted() {
        return problems().stream()
                .filter(problem -> objection(problem).isEmpty())
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " objects to every problem; override problems()"));
    }

    /** Analyses a problem with its coefficients frozen at the centre. */
    <T> T frozen(Manufactured problem, Settings settings, Function<FrozenProblem, T> analysis) {
        entry();
        return AnalysedProblem.study(
                problem.problem(),
                all(settings),
                Catalogue.load(List.of()),
                1,
                subject -> analysis.apply(new FrozenProblem(subject, null)));
    }

    /** Solves, whatever comes of it. */
    Solution attempt(Manufactured problem, Settings settings) {
        return TauGrid.create().threads(1).solve(problem.problem(), all(settings));
    }

    Solution solve(Manufactured problem, Settings settings) {
        Solution solution = attempt(problem, settings);
        if (!solution.status().isSuccess()) {
            fail("'" + problem.name() + "' is not solved with " + name + ": " + solution.reason());
        }
        return solution;
    }

    /** Solves adaptively, or skips the test if the plugin objects to patches. */
    Solution onPatches(Manufactured problem, Settings settings) {
        try {
            return solve(problem, settings);
        } catch (InputException refusal) {
            return Assumptions.abort(asObjection(refusal));
        }
    }

    private String asObjection(InputException refusal) {
        String message = String.valueOf(refusal.getMessage());
        if (!message.contains(name + " " + OBJECTION)) {
            throw refusal;
        }
        return message;
    }

    /** Requires that cycles converge quickly, and to the solution that the solver finds without this plugin. */
    void requireConvergence(Manufactured problem, String suspicion) {
        Settings tight = cells(dimension(problem) == 2 ? 32 : 16).with("solver.tolerance", 1e-10);
        Solution own = attempt(problem, tight.with("solver.max-cycles", 40));
        if (!own.status().isSuccess()) {
            fail("cycles with " + name + " do not converge well on '" + problem.name() + "': " + own.reason() + ". "
                    + suspicion);
        }
        double expected = error(problem, TauGrid.create().threads(1).solve(problem.problem(), tight));
        if (!(Math.abs(error(problem, own) - expected) <= 0.01 * expected)) {
            fail(say(
                    "%s changes the answer to '%s': the error is %.3g, not %.3g. Does it write to points that are not"
                            + " unknowns?",
                    name, problem.name(), error(problem, own), expected));
        }
    }

    private Settings all(Settings ofTest) {
        Settings all = Settings.empty();
        for (Settings layer : List.of(partners(), settings(), ofTest)) {
            for (String each : layer.keys()) {
                all = all.with(each, layer.text(each).orElseThrow());
            }
        }
        return all.with(key, name);
    }

    static Settings cells(int cells) {
        return Settings.empty().with("grid.cells", cells);
    }

    static int dimension(Manufactured problem) {
        return problem.problem().domain().dimension();
    }

    boolean isSystem() {
        return false;
    }

    double error(Manufactured problem, Solution solution) {
        return problem.exact().entrySet().stream()
                .map(field -> solution.error(field.getKey(), field.getValue()))
                .mapToDouble(isSystem() ? Norms::l2 : Norms::max)
                .max()
                .orElseThrow();
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static String say(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
