package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.config.PluginContractException;
import org.taugrid.internal.config.Plugins;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.field.MappedSolution;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.multigrid.Coarsener;
import org.taugrid.internal.multigrid.Hierarchy;
import org.taugrid.internal.multigrid.LevelFactory;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.operator.stencil.Discretizer;
import org.taugrid.internal.operator.stencil.Islands;
import org.taugrid.internal.operator.stencil.OperatorTraits;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.simd.KernelWarmup;
import org.taugrid.internal.simd.VectorLoop;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.EquationSystem;

/** A problem with its settings, plugins and threads: all that a {@link Driver} has to work with. */
public final class Job {
    private final Problem problem;
    private final RunSettings settings;
    private final Catalogue catalogue;
    private final Plugins plugins;
    private final Workers workers;
    private final Work work;
    private final ProblemTraits needs;
    private final Discretization scheme;
    private final int effort;

    private Job(
            Problem problem,
            RunSettings settings,
            Catalogue catalogue,
            Plugins plugins,
            Workers workers,
            Work work,
            int effort) {
        this.catalogue = catalogue;
        this.problem = problem;
        this.settings = settings;
        this.plugins = plugins;
        this.workers = workers;
        this.work = work;
        this.effort = effort;
        needs = ProblemTraits.of(problem);
        scheme = plugins.choose(SolverKeys.DISCRETIZATION, Discretization.class, needs);
        if (scheme.order() < 1) {
            throw new PluginContractException(scheme, "order() must be at least 1, not " + scheme.order());
        }
    }

    static Job of(Problem problem, RunSettings settings, Catalogue catalogue, Workers workers) {
        return new Job(problem, settings, catalogue, Validation.plugins(settings, catalogue), workers, new Work(), 0);
    }

    /** Returns the same job, to be done with a sturdier strategy. */
    Job escalated(boolean wasHard) {
        return new Job(
                problem,
                settings,
                catalogue,
                plugins,
                workers,
                work,
                system().isPresent() ? effort + 1 : wasHard ? 2 : 1);
    }

    /** Returns the same job for another problem on the same domain. */
    public Job on(Problem other) {
        return new Job(other, settings, catalogue, plugins, workers, work, effort);
    }

    /** Returns a job with default settings, for a side calculation whose work counts as this job's. */
    public Job aside(Problem other) {
        RunSettings defaults = new RunSettings(Settings.empty());
        return new Job(other, defaults, catalogue, Validation.plugins(defaults, catalogue), workers, work, effort);
    }

    public Problem problem() {
        return problem;
    }

    /** Returns the discretization if it is a system of equations. */
    public Optional<EquationSystem> system() {
        return scheme instanceof EquationSystem system ? Optional.of(system) : Optional.empty();
    }

    public RunSettings settings() {
        return settings;
    }

    public Workers workers() {
        return workers;
    }

    public Work work() {
        return work;
    }

    /** Returns by how much the error of a smooth solution falls when the mesh size is halved. */
    public double errorRatio() {
        return Math.pow(2, scheme.order());
    }

    public boolean extrapolates() {
        return settings.get(SolverKeys.EXTRAPOLATION).equals("tau");
    }

    public Norm norm() {
        return Norm.valueOf(settings.get(SolverKeys.NORM).toUpperCase(Locale.ROOT));
    }

    /** Has the vector loops compiled meanwhile, if a solve on so many points makes that worth it. */
    public void expect(double points) {
        KernelWarmup.expect(VectorLoop.of(problem.domain().dimension(), Memory.hasVaryingStencils(this)), points);
    }

    /** Returns whether the run has patches, placed by λ-FMG or by hand. */
    public boolean isAdaptive() {
        return hasEnds() || !settings.names(SolverKeys.PATCH).isEmpty();
    }

    /** Returns whether any key ends a sequence of λ, and so asks for one. */
    public boolean hasEnds() {
        boolean adaptive = false;
        for (var end : SolverKeys.ENDS) {
            adaptive |= settings.isGiven(end.name());
        }
        return adaptive;
    }

    /** Returns the lattice that {@code grid.cells} asks for. */
    public Lattice lattice() {
        List<Integer> given = settings.get(SolverKeys.CELLS);
        long[] cells = new long[problem.domain().dimension()];
        if (given.size() != 1 && given.size() != cells.length) {
            throw settings.refusal(
                    SolverKeys.CELLS.name(), "give one number, or " + cells.length + " for this domain's axes");
        }
        for (int a = 0; a < cells.length; a++) {
            cells[a] = given.get(given.size() == 1 ? 0 : a);
        }
        return Lattice.over(problem.domain(), cells);
    }

    Discretizer discretizer() {
        return new Discretizer(problem, scheme, workers, work);
    }

    /** Returns a factory for the problem's own discretization alone. */
    public LevelFactory factory() {
        return new LevelFactory(discretizer(), workers, work);
    }

    /** Returns the user's grid, once it is known to show all the boundary. */
    public static Grid checkedGrid(LevelFactory factory, Lattice lattice) {
        Grid grid = factory.grid(lattice);
        factory.geometry().requireAllSeenBy(lattice, grid::shows);
        Optional<InputException> misfit = grid.misfit();
        if (misfit.isPresent()) {
            throw misfit.get();
        }
        if (grid.unknowns() == 0) {
            throw new InputException("domain", "no unknown is left on the " + lattice + " grid");
        }
        return grid;
    }

    /**
     * A whole grid with all that was chosen to suit its stencils.
     *
     * @param root the grid's level, with nothing under it yet and no right-hand side loaded
     */
    public record Plan(LevelFactory factory, MgLevel root, Strategy strategy, Coarsener coarsener) {}

    /** Returns the plan of a run on the user's grid alone. */
    public Plan uniformPlan() {
        Memory.require(this, lattice());
        return plan(checkedGrid(factory(), lattice()), false);
    }

    /** Assembles a whole grid, and chooses a strategy from its stencils. */
    public Plan plan(Grid grid, boolean hasPatches) {
        LevelFactory factory = factory();
        Optional<Discretization> second = plugins.named(SolverKeys.RELAX_WITH, Discretization.class);
        boolean named = second.isPresent();
        MgLevel root = factory.create(grid, hasPatches);
        OperatorTraits traits = OperatorTraits.of(root.target().operator(), workers);
        if (named || mayBeUnstable(traits)) {
            second = plugins.offer(SolverKeys.RELAX_WITH, Discretization.class, needs.forRelaxation());
        } else {
            settings.resolve(SolverKeys.RELAX_WITH, "none");
        }
        boolean transfers = Strategy.resolve(settings, SolverKeys.ACCURACY_BY, named ? "residuals" : "defect")
                .equals("residuals");
        if (second.isPresent()) {
            factory = factory.relaxingWith(new Discretizer(problem, second.get(), workers, work), !transfers);
            if (transfers || root.isNonlinear() || traits.isUnstable()) {
                root = factory.create(grid, hasPatches);
                traits = OperatorTraits.of(root.relaxed().operator(), workers);
            }
        }
        if (!root.isNonlinear()) {
            requireDetermined(root, traits);
        }
        Strategy.Circumstances circumstances = new Strategy.Circumstances(
                needs,
                hasPatches,
                !problem.domain().cuts().isEmpty(),
                !ProblemTraits.isStill(problem),
                root.isNonlinear(),
                extrapolates() || scheme.order() > 2, // either needs patch edges of more than fourth order
                second.isPresent() && transfers,
                effort);
        Strategy strategy = Strategy.choose(settings, plugins, traits, circumstances);
        return new Plan(factory, root, strategy, new Coarsener(factory, strategy.method()));
    }

    SystemStrategy systemStrategy() {
        return SystemStrategy.choose(settings, plugins, needs, effort);
    }

    private void requireDetermined(MgLevel root, OperatorTraits traits) {
        traits.emptyEquation().ifPresent(place -> {
            throw new InputException(
                    problem.diffusion(0, 0).origin(),
                    "diffusion, velocity and reaction are all zero at " + place
                            + ", so nothing determines u there; to take a region out, use domain.cut");
        });
        if (!problem.domain().cuts().isEmpty() && !root.grid().walls().isEmpty()) {
            Islands.adrift(root.relaxed().operator()).ifPresent(place -> {
                throw new InputException(
                        "domain.cut",
                        "the cuts split the domain, and nothing fixes the level of u in the part that holds " + place
                                + "; give that part a Dirichlet or Robin condition, or solve it by itself");
            });
        }
    }

    /** Returns whether convection may upset this grid's equations, or those of coarser ones, now or as u changes. */
    private boolean mayBeUnstable(OperatorTraits traits) {
        boolean selfCarried = false;
        for (int a = 0; a < problem.domain().dimension(); a++) {
            selfCarried |= problem.velocity(a).dependsOnSolution();
        }
        return !ProblemTraits.isStill(problem)
                && (traits.isUnstable()
                        || (scheme.order() > 1 && (selfCarried || traits.drift() > Strategy.MILD_DRIFT)));
    }

    /** Returns the control of cycles that the user asked for. */
    public Convergence convergence(SolveLog log, Strategy strategy) {
        return new Convergence(log, strategy, Convergence.Limits.of(settings, 0));
    }

    /** Returns a view of a hierarchy's approximation, which changes with it. */
    public CompositeField view(Hierarchy hierarchy) {
        List<LevelField> sheets = new ArrayList<>();
        for (int level = 0; level < hierarchy.tiers().size(); level++) {
            MgLevel tier = hierarchy.tiers().get(level);
            sheets.add(new LevelField(tier.grid(), tier.solution(), hierarchy.exposed(level)));
        }
        return new CompositeField(
                problem,
                hierarchy.tree(),
                sheets,
                hierarchy.levels() - hierarchy.tree().height(),
                workers);
    }

    /** Returns what gives a floating solution zero mean, and does nothing to any other. */
    public Runnable recentring(Hierarchy hierarchy) {
        if (!hierarchy.isFloating()) {
            return () -> {};
        }
        CompositeField view = view(hierarchy);
        return () -> {
            hierarchy.tiers().forEach(MgLevel::solution);
            hierarchy.raise(
                    problem.domain().map().isEmpty() ? -view.mean() : -MappedSolution.mean(problem.domain(), view));
        };
    }
}
