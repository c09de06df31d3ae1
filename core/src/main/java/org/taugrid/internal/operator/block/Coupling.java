package org.taugrid.internal.operator.block;

import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.transfer.Interpolation;
import org.taugrid.internal.transfer.Resampler;
import org.taugrid.internal.transfer.SparseMap;

/** The FAS transfers between a system's approximations on two grids (Guide §8.1), the finer of them perhaps patches. */
final class Coupling {
    private final BlockEquations fine;
    private final BlockEquations coarse;
    private final Workers workers;

    /** The coarse points that take the fine grid's values, and those among them that take its equations too. */
    private final List<Piece> shared;

    private final List<Piece> covered;
    private final Region interior;

    private final Resampler injection;
    private final Resampler weighting;
    private final Interpolation linear;
    private final SparseMap edges;
    private final double[][] injected;
    private final double[] onFine;
    private final double[] onCoarse;

    Coupling(BlockEquations fine, BlockEquations coarse) {
        this.fine = fine;
        this.coarse = coarse;
        workers = fine.mesh.model.workers;
        Grid upper = fine.mesh.grid;
        Grid lower = coarse.mesh.grid;
        Lattice lattice = lower.lattice();
        Region under = lattice.cellsOver(upper.lattice(), upper.cells());
        shared = lower.pieces(lattice.corners(under));
        interior = lattice.interior(under);
        covered = lower.pieces(interior);
        injection = Resampler.interpolating(upper.layout(), lattice, 4, workers);
        weighting = Resampler.restricting(upper.layout(), lattice, steps -> Math.max(0, 1 - steps / 2.0), workers);
        linear = new Interpolation(lower, upper, 2, workers);
        edges = Interpolation.ofEdges(lower, upper, 4);
        injected = new double[fine.count][coarse.mesh.size];
        onFine = new double[fine.mesh.size];
        onCoarse = new double[coarse.mesh.size];
    }

    /** Returns the coarse points whose equations the fine grid takes over. */
    Region covered() {
        return interior;
    }

    /** Starts the fine grid from the cubic interpolation of the coarse one. */
    void interpolate() {
        Interpolation cubic = new Interpolation(coarse.mesh.grid, fine.mesh.grid, 4, workers);
        for (int field = 0; field < fine.count; field++) {
            cubic.apply(coarse.fields[field], fine.fields[field]);
        }
        interpolateEdges();
        fine.imposeBoundaryValues();
    }

    void interpolateEdges() {
        for (int field = 0; field < fine.count; field++) {
            edges.assign(coarse.fields[field], fine.fields[field]);
        }
        fine.touch();
    }

    /** Gives the coarse grid the fine one's values where it has them. */
    void inject() {
        for (int field = 0; field < fine.count; field++) {
            resample(injection, fine.fields[field], shared, coarse.fields[field]);
        }
        coarse.touch();
    }

    /** Poses the coarse problem: its residuals, at the injected values, become the weighted fine ones. */
    void descend() {
        inject();
        coarse.evaluateAhead();
        int count = fine.count;
        double cells = coarse.mesh.grid.lattice().cellVolume()
                / fine.mesh.grid.lattice().cellVolume();
        for (int field = 0; field < count; field++) {
            System.arraycopy(coarse.fields[field], 0, injected[field], 0, coarse.mesh.size);
            for (int point = 0; point < onFine.length; point++) {
                boolean balance = fine.kinds[point * count + field] == PointAssembler.BALANCE;
                onFine[point] = balance ? cells * fine.mesh.volumes[point] * fine.residuals[point * count + field] : 0;
            }
            resample(weighting, onFine, covered, onCoarse);
            for (Piece piece : covered) {
                for (int point = piece.start(); point < piece.start() + piece.length(); point++) {
                    int equation = point * count + field;
                    boolean balance = coarse.kinds[equation] == PointAssembler.BALANCE;
                    double residual = balance ? onCoarse[point] / coarse.mesh.volumes[point] : 0;
                    coarse.raiseTarget(equation, residual - coarse.residuals[equation]);
                }
            }
        }
    }

    /** Adds the coarse grid's change to the fine one. */
    void ascend() {
        for (int field = 0; field < fine.count; field++) {
            for (int point = 0; point < onCoarse.length; point++) {
                onCoarse[point] = coarse.fields[field][point] - injected[field][point];
            }
            Arrays.fill(onFine, 0);
            linear.apply(onCoarse, onFine);
            for (int point = 0; point < onFine.length; point++) {
                boolean fixed = fine.kinds[point * fine.count + field] == PointAssembler.FIXED;
                fine.fields[field][point] += fixed ? 0 : onFine[point];
            }
        }
        interpolateEdges();
    }

    private void resample(Resampler rule, double[] from, List<Piece> pieces, double[] to) {
        workers.forEach(pieces.size(), to.length, (index, worker) -> {
            Piece piece = pieces.get(index);
            Arrays.fill(to, piece.start(), piece.start() + piece.length(), 0);
            rule.add(from, piece.i(), piece.run().j, 0, piece.length(), to, piece.start(), worker);
        });
    }
}
