package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.TauGrid;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Solution;
import org.taugrid.spi.PluginException;

/** Real solves with plugins from a jar that the class path does not hold. */
class OutsideJarsTest {
    private static final Problem PROBLEM =
            Problem.on(Domain.box(0, 1, 0, 1)).source(Expression.of(1)).build();

    private static final String SOURCE = """
            package outside;
            import com.google.inject.Module;
            import jakarta.inject.Inject;
            import java.util.List;
            import org.taugrid.settings.*;
            import org.taugrid.spi.*;

            public class All {
                static final Parameter<String> FAULT = Parameter.text("fault", "what goes wrong");
                static class Library { static void call() {} }
                static int deeper(int depth) { return deeper(depth + 1) + 1; }
                @SuppressWarnings("unchecked")
                static <T extends Throwable> void sneak(Throwable thrown) throws T { throw (T) thrown; }

                public abstract static class Base implements Plugin {
                    String fault;
                    public String name() { return "broken"; }
                    public String help() { return "fails where it is told to"; }
                    public List<Parameter<?>> parameters() { return List.of(FAULT); }
                    public void configure(Arguments arguments) {
                        fault = arguments.get(FAULT);
                        pass("configure");
                        if (fault.equals("error")) throw new AssertionError("not yet");
                    }
                    public java.util.Optional<String> objection(Demand demand) {
                        pass("objection");
                        return java.util.Optional.empty();
                    }
                    boolean is(String name) { return fault.equals(name); }
                    void pass(String stage) { if (is(stage)) throw new IllegalStateException("in " + stage); }
                }
                public static class Scheme extends Base implements Discretization.Weights {
                    public int order() { pass("order"); return is("zero") ? 0 : 2; }
                    public void stencil(Site site, Stencil stencil) {
                        pass("stencil");
                        if (is("library")) Library.call();
                        if (is("recursion")) deeper(0);
                        if (is("checked")) All.<RuntimeException>sneak(new java.io.IOException("no table"));
                        if (is("axis")) site.velocity(2);
                        if (is("source")) stencil.addSource(0, 0, 0, Double.NaN);
                        if (is("uneven")) stencil.addSource(0, 0, 0, 1 + site.position(0));
                        stencil.add(is("reach") ? 2 : 0, 0, 0, is("nan") ? Double.NaN : 1);
                    }
                }
                public static class Sweep extends Base implements Smoother {
                    public Relaxation prepare(Level level) {
                        pass("prepare");
                        return is("null") ? null : () -> {
                            pass("sweep");
                            level.inParallel(64, task -> level.inParallel(2, inner -> pass("task")));
                            if (is("short")) level.correct(new double[1], 1);
                            if (is("boundary")) level.points().correct(0, 1);
                        };
                    }
                }
                public static class Carry extends Base implements Restriction {
                    public Transfer restriction(Coarsening coarsening) {
                        return is("null") ? null : (Transfer.Pointwise) (point, dx, dy, dz) -> { pass("weight"); return 1; };
                    }
                }
                public static class Hurry extends Base implements Accelerator {
                    public Runnable accelerate(Iteration iteration) {
                        return is("null") ? null : () -> { pass("run"); iteration.cycle(); };
                    }
                }

                public interface Weight { double value(); }
                public static class Served implements Smoother {
                    @Inject Weight weight;

                    public List<Module> modules() {
                        return List.of(binder -> binder.bind(Weight.class).toInstance(() -> 1.15));
                    }

                    public Relaxation prepare(Level level) {
                        return () -> level.relaxRedBlack(weight.value());
                    }

                    public String name() { return "served"; }
                    public String help() { return "red-black with an injected weight"; }
                }
                public static class Unserved extends Served {
                    public String name() { return "unserved"; }
                    public List<Module> modules() { return List.of(); }
                }
            }
            """;

    private static TauGrid tauGrid;

    @BeforeAll
    static void pack(@TempDir Path folder) throws IOException {
        Path classes = folder.resolve("classes");
        run(
                "javac",
                "-proc:none",
                "-d",
                classes.toString(),
                Files.writeString(folder.resolve("All.java"), SOURCE).toString());
        Files.delete(classes.resolve("outside/All$Library.class"));
        Files.write(
                Files.createDirectories(classes.resolve("META-INF/services")).resolve("org.taugrid.spi.Plugin"),
                List.of("Scheme", "Sweep", "Carry", "Hurry", "Served", "Unserved").stream()
                        .map(name -> "outside.All$" + name)
                        .toList());
        Path jar = folder.resolve("outside.jar");
        run("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
        tauGrid = TauGrid.withPlugins(List.of(jar)).threads(2);
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "discretization, configure, Scheme, in configure",
        "discretization, error, Scheme, not yet",
        "discretization, objection, Scheme, in objection",
        "discretization, order, Scheme, in order",
        "discretization, zero, Scheme, order() must be at least 1",
        "discretization, stencil, Scheme, in stencil",
        "discretization, library, Scheme, needs the class outside.All$Library",
        "discretization, recursion, All, StackOverflowError",
        "discretization, checked, Scheme, no table",
        "discretization, axis, Scheme, no axis 2",
        "discretization, source, Scheme, is NaN",
        "discretization, uneven, Scheme, must be the same at every point",
        "discretization, reach, Scheme, out of reach",
        "discretization, nan, Scheme, is NaN",
        "smoother, prepare, Sweep, in prepare",
        "smoother, null, Sweep, prepare() returned null",
        "smoother, sweep, Sweep, in sweep",
        "smoother, task, Sweep, in task",
        "smoother, short, Sweep, size()",
        "smoother, boundary, Sweep, not an unknown",
        "restriction, null, Carry, restriction() returned null",
        "restriction, weight, Carry, in weight",
        "solver.krylov, null, Hurry, accelerate() returned null",
        "solver.krylov, run, Hurry, in run"
    })
    void aFaultAtAnyStageNamesJarAndClass(String key, String fault, String culprit, String cause) {
        Settings settings =
                Settings.empty().with("grid.cells", 128).with(key, "broken").with(key + ".fault", fault);
        assertThatThrownBy(() -> tauGrid.solve(PROBLEM, settings))
                .isInstanceOf(PluginException.class)
                .hasMessageContainingAll("outside.jar", culprit, cause);
    }

    @Test
    void aPluginsOwnModuleServesIt() {
        Solution served = tauGrid.solve(PROBLEM, Settings.empty().with("smoother", "served"));
        Solution bundled = tauGrid.solve(
                PROBLEM, Settings.empty().with("smoother", "red-black").with("smoother.weight", 1.15));
        assertThat(served.residuals()).isEqualTo(bundled.residuals());
        assertThat(served.at(0.5, 0.5)).isCloseTo(0.07367, within(1e-4));
    }

    @Test
    void aServiceThatNobodyBindsIsNamed() {
        assertThatThrownBy(() -> tauGrid.solve(PROBLEM, Settings.empty().with("smoother", "unserved")))
                .isInstanceOf(PluginException.class)
                .hasMessageContainingAll("outside.jar", "Unserved", "Weight");
    }
}
