package org.taugrid.internal.multigrid;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.config.PluginContractException;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.operator.stencil.DirectSolver;
import org.taugrid.internal.operator.stencil.Discretizer;
import org.taugrid.internal.operator.stencil.Kernels;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.spi.Smoother;

/** One level of a hierarchy: a grid, its equations, the current approximation, and the way down to the next. */
public final class MgLevel implements CycleLevel {
    private static final double[] NONE = {};

    final Grid grid;
    final Workers workers;
    final Work work;
    final Pass pass;

    /** The equations whose residuals go down, and then any others that serve to relax (Guide §10.2). */
    final List<StencilEquations> equations;

    final LocalRelaxation local;
    double[] u;

    /** Each point's share of a constant source, if the solution floats. */
    double[] volumes = NONE;

    /** The constant source that has been taken out of f, to make floating data compatible. */
    double excess;

    /** What a fractional cycle index owes the next coarser level. */
    double visitsOwed;

    @Nullable
    CoarseGridCorrection down;

    private Smoother.@Nullable Relaxation relaxation;
    private @Nullable DirectSolver direct;
    private boolean smootherIsStale;

    MgLevel(List<StencilEquations> equations, double[] u, Workers workers, Work work) {
        this.equations = equations;
        this.u = u;
        this.workers = workers;
        this.work = work;
        grid = equations.get(0).operator.grid();
        pass = new Pass(grid.layout(), workers);
        local = new LocalRelaxation(this);
    }

    public Grid grid() {
        return grid;
    }

    /** Returns the equations that are to be solved. */
    public StencilEquations target() {
        return equations.get(0);
    }

    /** Returns the equations that decide the solution's accuracy. */
    public StencilEquations accurate() {
        DefectCorrection defect = target().defect;
        if (defect != null && defect.term.length == 0) {
            correctDefect();
        }
        return defect == null ? target() : defect.accurate;
    }

    /** Returns the equations that relaxation works on. */
    public StencilEquations relaxed() {
        return equations.get(equations.size() - 1);
    }

    /** Returns the approximation, once everything queued has been done to it. */
    public double[] solution() {
        pass.flush();
        return u;
    }

    /** Returns the approximation as it stands, for a queued stage to work on. */
    public double[] solutionSoFar() {
        return u;
    }

    /** Leaves the old approximation to whoever holds it, and starts again as if new, on a linear problem's source. */
    public void renew(Discretizer source) {
        pass.flush();
        u = new double[u.length];
        grid.imposeBoundaryValues(u);
        target().load(source);
        for (MgLevel tier = this; tier != null; tier = tier.coarser()) {
            tier.excess = 0;
            tier.visitsOwed = 0;
            tier.local.forget();
        }
    }

    /** Leaves the approximation to whoever holds it, and goes on in another array, as the coarse level of a finer one. */
    public void moveTo(double[] room) {
        pass.flush();
        u = room;
        grid.imposeBoundaryValues(u);
    }

    /** Returns whether the equations come from the problem, rather than from a finer operator or a matrix. */
    public boolean isDiscretized() {
        return target().isDiscretized();
    }

    public boolean isFloating() {
        return volumes.length > 0;
    }

    /** Queues an operation on the approximation that reads no other span of it. */
    public void queue(Pass.Stage stage) {
        pass.add(stage, 0);
    }

    /** Returns the next coarser level, unless this is the coarsest. */
    @Override
    public @Nullable MgLevel coarser() {
        return down == null ? null : down.coarse;
    }

    public boolean isNonlinear() {
        return target().isNonlinear();
    }

    /** Returns the constant source that has been taken away to make floating data compatible. */
    public double excess() {
        return excess;
    }

    /** Asks that the next descent look for points whose residuals stand out. */
    public void lookForHotSpots() {
        local.request();
    }

    public boolean hasHotSpots() {
        return local.isActive();
    }

    /** Sets f to the grid's own right-hand side, for the first time. */
    public void load() {
        for (StencilEquations each : equations) {
            each.load();
        }
    }

    /** Returns what some values leave over in the grid's own equations: τ, if they are a finer grid's solution. */
    public double[] truncationErrors(double[] values) {
        double[] errors = new double[grid.size()];
        StencilEquations equations = accurate();
        workers.forEach(grid.runCount(), grid.size(), (id, worker) -> {
            Run run = grid.run(id);
            Kernels.combine(
                    run, equations.operator.weights(run), 0, run.length, -1, values, equations.own, errors, run.start);
        });
        work.add(grid.unknowns());
        return errors;
    }

    void useSmoother(Smoother smoother) {
        if (relaxation == null) {
            relaxation =
                    PluginContractException.unlessNull(smoother, "prepare", smoother.prepare(new SmootherView(this)));
            smootherIsStale = true;
        }
    }

    /** Linearizes about the current approximation. */
    void relinearize() {
        pass.flush();
        for (StencilEquations each : equations) {
            each.assemble(u);
        }
        operatorChanged();
    }

    /** Takes the defect of the current approximation into the right-hand side, under defect correction. */
    void correctDefect() {
        DefectCorrection defect = target().defect;
        if (defect != null) {
            defect.update(target(), solution());
            work.add(2L * grid.unknowns());
        }
    }

    void operatorChanged() {
        smootherIsStale = true;
        if (direct != null) {
            direct.invalidate();
        }
        if (down != null) {
            down.invalidate();
        }
    }

    @Override
    public void relax(int sweeps) {
        if (relaxation == null || sweeps == 0) {
            return;
        }
        if (smootherIsStale) {
            relaxation.update();
            smootherIsStale = false;
        }

        local.relax();
        for (int sweep = 0; sweep < sweeps; sweep++) {
            relaxation.sweep();
        }
    }

    /** Solves the equations as they are now linearized. */
    void solveLinearized() {
        if (direct == null) {
            direct = new DirectSolver(relaxed().operator, volumes);
        }
        pass.flush();
        work.add(grid.unknowns());
        takeAway(direct.solve(u, relaxed().f));
    }

    /** Takes a constant source out of f. */
    void takeAway(double source) {
        if (source != 0) {
            pass.flush();
            for (StencilEquations each : equations) {
                for (int point = 0; point < volumes.length; point++) {
                    each.f[point] -= source * volumes[point];
                }
            }
            excess += source;
        }
    }

    @Override
    public void solveDirectly() {
        CoarsestSolve.run(this);
    }

    @Override
    public void descend() {
        local.searchIfRequested();
        Objects.requireNonNull(down).descend();
    }

    /** A second direct solve would gain nothing. */
    @Override
    public int visits(double index) {
        MgLevel coarse = Objects.requireNonNull(down).coarse;
        if (coarse.down == null && coarse.equations.size() == 1) {
            return 1;
        }
        visitsOwed += index;
        int visits = (int) visitsOwed;
        visitsOwed -= visits;
        return visits;
    }

    @Override
    public void revisit() {
        if (isNonlinear()) {
            relinearize();
        }
    }

    @Override
    public void ascend() {
        Objects.requireNonNull(down).ascend();
    }
}
