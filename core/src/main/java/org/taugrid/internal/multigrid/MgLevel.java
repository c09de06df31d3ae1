package org.taugrid.internal.multigrid;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.problem.Problem;

/** One level of a hierarchy: an operator, and the way down to the next. */
public final class MgLevel implements CycleLevel {
    public final LevelOperator operator;
    private @Nullable CoarseGridCorrection down;

    /** What a fractional cycle index owes the next coarser level. */
    private double visitsOwed;

    public MgLevel(LevelOperator operator) {
        this.operator = operator;
    }

    public Grid grid() {
        return operator.grid;
    }

    /** Returns the values that are solved for. */
    public long unknowns() {
        return (long) grid().unknowns() * operator.fields();
    }

    /** Puts a coarser level under this one, or with none makes this the coarsest. */
    public void restOn(@Nullable CoarseGridCorrection correction) {
        down = correction;
    }

    public CoarseGridCorrection down() {
        return Objects.requireNonNull(down);
    }

    @Override
    public @Nullable MgLevel coarser() {
        return down == null ? null : down.coarse;
    }

    /** Returns this level and all under it. */
    public List<MgLevel> downward() {
        return Stream.iterate(this, Objects::nonNull, MgLevel::coarser).toList();
    }

    /** Starts again as if new, on a problem with other data. */
    public void restate(Problem problem) {
        visitsOwed = 0;
        operator.restate(problem);
    }

    @Override
    public void solveDirectly() {
        operator.solveDirectly();
    }

    @Override
    public void relax(int sweeps) {
        operator.relax(sweeps);
    }

    @Override
    public void descend() {
        operator.beforeDescent();
        CoarseGridCorrection.descend(List.of(down()));
    }

    /** A second direct solve would gain nothing. */
    @Override
    public int visits(double index) {
        if (down().coarse.down == null && !down().coarse.operator.isDoublyDiscretized()) {
            return 1;
        }
        visitsOwed += index;
        int visits = (int) visitsOwed;
        visitsOwed -= visits;
        return visits;
    }

    @Override
    public void revisit() {
        if (operator.isNonlinear()) {
            operator.linearize();
        }
    }

    @Override
    public void ascend() {
        down().ascend();
    }
}
