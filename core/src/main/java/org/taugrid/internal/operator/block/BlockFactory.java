package org.taugrid.internal.operator.block;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.operator.OperatorFactory;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;

/** Makes the operators of a system. */
public final class BlockFactory implements OperatorFactory {
    /** With fewer cells the equations may have no solution. A grid this narrow is cheap to solve, however long. */
    private static final int FEWEST_CELLS = 7;

    /** A grid with more points is too large to be the coarsest. */
    private static final int MOST_POINTS = 10_000;

    private final BlockProblem stated;
    private final int boundaryLines;
    private int @Nullable [] floating;

    /** Takes the depth of boundary relaxation; a negative one leaves it to the plugin. */
    public BlockFactory(BlockProblem stated, int boundaryLines) {
        this.stated = stated;
        this.boundaryLines = boundaryLines;
    }

    @Override
    public Problem outline() {
        return stated.outline;
    }

    @Override
    public BlockFactory on(Problem other) {
        return new BlockFactory(new BlockProblem(stated.system, other, stated.workers, stated.work), boundaryLines);
    }

    @Override
    public boolean needsStart() {
        return true;
    }

    @Override
    public Grid checkedGrid(Lattice lattice) {
        BlockBoundary boundary = new BlockBoundary(stated);
        boundary.typesOn(lattice);
        boundary.requireAllUsed(lattice);
        return grid(lattice);
    }

    @Override
    public boolean isFaithful(Grid coarse, Grid fine) {
        return shows(coarse.lattice(), fine.lattice());
    }

    private boolean shows(Lattice coarse, Lattice fine) {
        if (Math.min(coarse.cells(0), coarse.cells(1)) < FEWEST_CELLS) {
            return false;
        }
        BlockBoundary boundary = new BlockBoundary(stated);
        boolean shows = boundary.typesOn(coarse).containsAll(boundary.typesOn(fine));
        if (!shows && fine.pointCount() > MOST_POINTS) {
            throw new InputException(
                    "boundary", "a part is too short to be seen on the " + coarse + " grid, which the cycles need");
        }
        return shows;
    }

    @Override
    public BlockOperator create(Grid grid, double @Nullable [][] start, boolean measuresTau) {
        floating = floating != null ? floating : floatingFields(grid.lattice());
        BlockOperator operator = bare(grid, start);
        IntStream.of(floating).forEach(operator::setFloating);
        return operator;
    }

    private BlockOperator bare(Grid grid, double @Nullable [][] start) {
        double[][] u = start != null ? start : new double[stated.fields.size()][grid.size()];
        BlockOperator operator = new BlockOperator(new BlockGrid(stated, grid), u, boundaryLines);
        if (start != null) {
            operator.imposeBoundaryValues();
        }
        return operator;
    }

    /** Returns the fields c with L(q + c) = L(q), as tried on the smallest grid that shows the boundary. */
    private int[] floatingFields(Lattice lattice) {
        Lattice half = lattice.coarsened(axis -> true);
        if (shows(half, lattice)) {
            return floatingFields(half);
        }
        Grid grid = grid(lattice);
        BlockEquations atRest = bare(grid, new double[stated.fields.size()][grid.size()]).equations;
        atRest.linearize();
        double size = Stream.of(atRest.fields)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElse(0);
        return IntStream.range(0, atRest.count)
                .filter(field -> isUnmoved(atRest, field, size > 0 ? size : 1))
                .toArray();
    }

    private static boolean isUnmoved(BlockEquations before, int raised, double rise) {
        double[][] values = before.copyOfFields();
        Arrays.setAll(values[raised], point -> before.fields[raised][point] + rise);
        BlockEquations after = new BlockEquations(
                before.mesh, values, new Pass(before.mesh.grid.layout(), before.mesh.stated.workers));
        after.evaluate();
        return IntStream.range(0, before.count * before.mesh.size).allMatch(n -> {
            int field = n % before.count;
            int point = n / before.count;
            return Math.abs(after.image(field, point) - before.image(field, point))
                    <= 1e-12 * rise * before.magnitudeOf(field, point);
        });
    }
}
