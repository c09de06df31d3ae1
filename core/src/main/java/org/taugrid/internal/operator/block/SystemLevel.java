package org.taugrid.internal.operator.block;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.multigrid.CycleLevel;
import org.taugrid.internal.operator.Breakdown;

/** A system's equations and approximation on one grid, with the ways to improve it. */
public final class SystemLevel implements CycleLevel {
    /** A coarsest problem within a cycle need be solved no better than this. */
    private static final double ROUGHLY = 1e-2;

    private static final int FEW_STEPS = 6;
    private static final int MANY_STEPS = 24;

    final BlockEquations state;
    private final int boundaryLines;
    private @Nullable BlockRelaxation relaxation;
    private @Nullable Newton newton;
    private @Nullable SystemLevel below;
    private @Nullable Coupling coupling;
    private boolean isDirect = true;
    private int[] floating = {};
    private double visitsOwed;
    private boolean isDefeated;

    /** What has been taken off each field's equation to make it solvable. */
    final double[] excesses;

    /** Takes the depth of boundary relaxation; a negative one leaves it to the plugin. */
    public SystemLevel(BlockProblem model, Grid grid, int boundaryLines) {
        state = new BlockEquations(new BlockGrid(model, grid));
        this.boundaryLines = boundaryLines;
        excesses = new double[state.count];
    }

    public Grid grid() {
        return state.mesh.grid;
    }

    /** Refuses a part of the boundary, or a value on one, that this grid has no use for. */
    public void requireAllPartsUsed() {
        state.mesh.requireAllPartsUsed();
    }

    /** Returns whether another level meets every type of boundary that this one does. */
    public boolean isShownBy(SystemLevel other) {
        return other.state.mesh.types().containsAll(state.mesh.types());
    }

    /** Puts a level under this one, to start from and, unless this one is solved directly, to cycle on. */
    public void restOn(SystemLevel coarser, boolean solvedDirectly) {
        below = coarser;
        coupling = new Coupling(state, coarser.state);
        isDirect = solvedDirectly;
        floating = coarser.floating;
    }

    /** Makes this the coarsest level of all cycles from now on. */
    public void becomeCoarsest() {
        isDirect = true;
    }

    /** Starts from the solution of the plugin's starting equations, and finds out which fields float. */
    public void guess() {
        start(() -> 0);
        floating = Floating.find(state);
        state.setStarting(true);
        new Newton(state).solve(this::balance, floating, ROUGHLY, FEW_STEPS);
        state.setStarting(false);
    }

    /** Starts from the solution of the level below. */
    public void interpolate() {
        coupling().interpolate();
    }

    /** Takes over a solution's values wherever one of its grids has this one's points. */
    public void recall(Fields solution) {
        for (int field = 0; field < state.count; field++) {
            for (LevelField sheet : solution.components().get(field).sheets()) {
                sheet.copyTo(grid(), state.fields[field]);
            }
        }
        state.touch();
    }

    /** Poses the problem itself again, without the τ of any finer grid. */
    public void forgetFinerGrids() {
        Arrays.fill(state.targets, 0);
        Arrays.fill(excesses, 0);
        state.touch();
    }

    /**
     * Returns for each point what a finer solution over the same ground leaves over in the equations there: the sum of
     * the magnitudes of τ, times the point's volume. Beside a patch's edge the formulas are cut short, so it is left out.
     */
    public double[] truncationErrors(List<LevelField> finer) {
        BlockGrid mesh = state.mesh;
        BlockEquations trial = new BlockEquations(mesh);
        for (int field = 0; field < state.count; field++) {
            trial.fields[field] = finer.get(field).on(mesh.grid, 2, mesh.model.workers);
        }
        trial.evaluate();
        double[] errors = new double[mesh.size];
        for (int equation = 0; equation < trial.residuals.length; equation++) {
            int point = equation / state.count;
            boolean counts = trial.kinds[equation] == PointAssembler.BALANCE;
            for (int side = 0; side < 4; side++) {
                int beside = mesh.beside(point, side / 2, 2 * (side % 2) - 1);
                counts &= beside < 0 || mesh.isUnknown(beside);
            }
            errors[point] += counts ? mesh.volumes[point] * Math.abs(trial.residuals[equation]) : 0;
        }
        return errors;
    }

    /** Starts from given values inside. */
    public void start(DoubleSupplier values) {
        for (double[] field : state.fields) {
            Arrays.setAll(field, point -> values.getAsDouble());
        }
        state.imposeBoundaryValues();
    }

    /** Solves the equations from however poor a start, and returns whether that succeeded. */
    public boolean solveFromAfar() {
        isDefeated = !newton().solve(this::balance, floating, 1e-6, MANY_STEPS);
        return !isDefeated;
    }

    /**
     * Solves by continuation from rest: zero solves the equations less their defects at zero, and those are put back
     * by steps. For a viscous flow that raises the Reynolds number. Returns whether it got all the way.
     */
    public boolean solveByContinuation() {
        Arrays.stream(state.fields).forEach(field -> Arrays.fill(field, 0));
        forgetFinerGrids();
        state.evaluate();
        double[] data = state.residuals.clone();
        double reached = 0;
        double stride = 1.0 / 64;
        for (int step = 0; step < MANY_STEPS && reached < 1 && stride > 0.02 * reached; step++) {
            double share = Math.min(1, reached + stride);
            double[][] before = state.copyOfFields();
            // The solution is taken to grow in proportion to the data.
            double growth = reached > 0 ? share / reached : 1;
            Arrays.stream(state.fields).forEach(field -> Arrays.setAll(field, point -> growth * field[point]));
            forgetFinerGrids();
            Arrays.setAll(state.targets, equation -> (share - 1) * data[equation]);
            if (newton().solve(this::balance, floating, ROUGHLY, FEW_STEPS + 2)) {
                reached = share;
                stride *= 1.5;
            } else {
                state.setFields(before);
                stride = (share - reached) / 3;
            }
        }
        forgetFinerGrids();
        isDefeated = true;
        return reached == 1 && solveFromAfar();
    }

    int[] floating() {
        return floating;
    }

    Coupling coupling() {
        return Objects.requireNonNull(coupling);
    }

    /** Brings the residuals up to date, and makes those of a whole grid's floating fields sum to zero. */
    void balance() {
        state.evaluate();
        for (int n = 0; n < floating.length && grid().isWhole(); n++) {
            excesses[floating[n]] += Floating.balance(state, floating[n]);
        }
    }

    private Newton newton() {
        newton = newton == null ? new Newton(state) : newton;
        return newton;
    }

    @Override
    public @Nullable SystemLevel coarser() {
        return isDirect ? null : below;
    }

    @Override
    public void solveDirectly() {
        if (isDefeated) {
            throw new Breakdown("Newton's method, with continuation, found no solution");
        }
        newton().solve(this::balance, floating, ROUGHLY, FEW_STEPS);
    }

    @Override
    public void relax(int sweeps) {
        relaxation = relaxation == null ? new BlockRelaxation(state, boundaryLines) : relaxation;
        for (int sweep = 0; sweep < sweeps; sweep++) {
            relaxation.sweep(sweep % 2 == 0);
        }
    }

    @Override
    public void descend() {
        balance();
        coupling().descend();
    }

    /** Patches need not shrink from level to level, so only whole grids are visited again (Guide §9.6). */
    @Override
    public int visits(double index) {
        if (!grid().isWhole() || Objects.requireNonNull(below).isDirect) {
            return 1;
        }
        visitsOwed += index;
        int visits = (int) visitsOwed;
        visitsOwed -= visits;
        return visits;
    }

    @Override
    public void ascend() {
        coupling().ascend();
    }
}
