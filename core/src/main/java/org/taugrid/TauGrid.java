package org.taugrid;

import com.google.inject.Module;
import com.google.inject.util.Modules;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.job.SolverKeys;
import org.taugrid.internal.solve.Engine;
import org.taugrid.internal.solve.matrix.BlackBox;
import org.taugrid.problem.GridMatrix;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Parameter;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Listener;
import org.taugrid.solution.MatrixSolution;
import org.taugrid.solution.Solution;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.EquationSystem;
import org.taugrid.spi.ErrorEstimator;

/**
 * Solves problems with a set of plugins. It is immutable, and any number of solves may use one at once.
 *
 * <pre>{@code
 * Problem problem = Problem.on(Domain.box(0, 1, 0, 1)).source(Expression.of((x, y) -> x * y)).build();
 * Solution solution = TauGrid.create().solve(problem, Settings.empty().with("adapt.tolerance", 1e-7));
 * double middle = solution.at(0.5, 0.5);
 * }</pre>
 *
 * <p>Settings are the solver keys of a case file. Wrong input of any kind is an {@link InputException}.
 */
public final class TauGrid {
    private final Catalogue catalogue;
    private final int threads;

    private final List<Module> overrides;

    private TauGrid(Catalogue catalogue, int threads, List<Module> overrides) {
        this.overrides = overrides;
        this.catalogue = catalogue;
        this.threads = threads;
    }

    /** Returns one with the plugins on the class path, that uses every core. */
    public static TauGrid create() {
        return withPlugins(List.of());
    }

    /** Returns one with the plugins on the class path and those in some jars, or folders of jars. */
    public static TauGrid withPlugins(List<Path> jarsOrFolders) {
        return new TauGrid(Catalogue.load(jarsOrFolders), Runtime.getRuntime().availableProcessors(), List.of());
    }

    /** Returns the declarations of the keys that settings may hold, besides the parameters of plugins. */
    public static List<Parameter<?>> parameters() {
        return SolverKeys.ALL;
    }

    /** Returns this with another number of threads for each solve; no bit of a result depends on it. */
    public TauGrid threads(int count) {
        if (count < 1 || count > 4096) {
            throw new InputException("threads", "must be from 1 to 4096, not " + count);
        }
        return new TauGrid(catalogue, count, overrides);
    }

    /**
     * Returns this with Guice modules that override the composition of each run. They may bind an {@link ErrorEstimator}; a
     * {@link Discretization}, smoother, restriction, prolongation or accelerator, which then counts as named in the settings;
     * and services for plugins to have injected. Later calls override earlier ones.
     */
    public TauGrid overriding(Module... modules) {
        return new TauGrid(
                catalogue, threads, List.of(Modules.override(overrides).with(modules)));
    }

    /** Returns the discretization that some settings name, if it is a system of equations. */
    public Optional<EquationSystem> system(Settings settings) {
        return catalogue
                .forRun(new RunSettings(settings))
                .named(SolverKeys.DISCRETIZATION, Discretization.class)
                .filter(EquationSystem.class::isInstance)
                .map(EquationSystem.class::cast);
    }

    /** Checks a problem and its settings, and returns a solver for them that has allocated no grid yet. */
    public Solver solver(Problem problem, Settings settings) {
        return new Solver(new Engine(problem, settings, catalogue, threads, overrides));
    }

    /** Solves a problem with the default settings. */
    public Solution solve(Problem problem) {
        return solve(problem, Settings.empty());
    }

    /** Solves a problem. */
    public Solution solve(Problem problem, Settings settings) {
        return solver(problem, settings).solve();
    }

    /** Solves a linear system from zero, by default until the residual has fallen by 1e-10. */
    public MatrixSolution solve(GridMatrix matrix, double[] rightSide, Settings settings) {
        return solve(matrix, rightSide, settings, Listener.NONE);
    }

    /** Solves a linear system, and tells a listener of each cycle. */
    public MatrixSolution solve(GridMatrix matrix, double[] rightSide, Settings settings, Listener listener) {
        return BlackBox.solve(matrix, rightSide, settings, listener, catalogue, threads);
    }

    /**
     * Lets go of the jars given to {@link #withPlugins}, for a program that loads many. Their plugins cannot be used after
     * that, here or through {@link #threads}; solutions stay valid.
     */
    public void close() {
        catalogue.close();
    }
}
