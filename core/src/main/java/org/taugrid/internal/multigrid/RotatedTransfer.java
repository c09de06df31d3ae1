package org.taugrid.internal.multigrid;

import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Pieces;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.internal.transfer.SparseMap;

/**
 * Between a rotated patch and its upright parent, which share no point (Guide §9.4). The solution is interpolated by
 * cubics and corrections linearly, and residuals are averaged under a tent a little wider than the parent's cells.
 */
final class RotatedTransfer implements LevelTransfer {
    private static final double TENT = 1.5;

    private final LevelOperator fine;
    private final LevelOperator coarse;
    private final SparseMap injection = new SparseMap(0, 0);
    private final SparseMap restriction = new SparseMap(0, 0);
    private final SparseMap prolongation = new SparseMap(0, 0);
    private final double[] residuals;

    RotatedTransfer(LevelOperator fine, LevelOperator coarse, List<Piece> covered) {
        this.fine = fine;
        this.coarse = coarse;
        residuals = new double[fine.grid.size()];
        Lattice upright = coarse.grid.lattice();
        Lattice turned = fine.grid.lattice();
        Interpolator cubic = new Interpolator(fine.grid, 4);
        for (Piece piece : covered) {
            for (int n = 0; n < piece.length(); n++) {
                double[] position = turned.frame().toLocal(upright.position(piece.i() + n, piece.run().j, 0));
                injection.startRow(piece.start() + n);
                cubic.atPosition(position, injection);
                restriction.startRow(piece.start() + n);
                addTent(position, TENT * Math.max(upright.spacing(0), upright.spacing(1)));
            }
        }
        Interpolator linear = new Interpolator(coarse.grid, 2);
        for (Piece piece : Pieces.whole(fine.grid)) {
            for (int n = 0; n < piece.length(); n++) {
                prolongation.startRow(piece.start() + n);
                linear.atPosition(
                        turned.frame().toWorld(turned.position(piece.i() + n, piece.run().j, 0)), prolongation);
            }
        }
    }

    private void addTent(double[] centre, double radius) {
        Lattice lattice = fine.grid.lattice();
        long[] cell = lattice.cellAt(centre);
        int reach = (int) Math.ceil(radius / lattice.spacing(0));
        double[][] weights = new double[2][2 * reach];
        for (int a = 0; a < 2; a++) {
            for (int n = 0; n < 2 * reach; n++) {
                weights[a][n] =
                        Math.max(0, radius - Math.abs(lattice.coordinate(a, cell[a] - reach + 1 + n) - centre[a]));
            }
        }
        double total =
                Arrays.stream(weights[0]).sum() * Arrays.stream(weights[1]).sum();
        for (int j = 0; j < 2 * reach; j++) {
            for (int i = 0; i < 2 * reach; i++) {
                int point = fine.grid.layout().number(cell[0] - reach + 1 + i, cell[1] - reach + 1 + j, 0);
                if (point >= 0 && fine.grid.kind(point).isUnknown()) {
                    double normScale = fine.normScale(fine.grid.runOf(point));
                    restriction.add(point, normScale * weights[0][i] * weights[1][j] / total);
                }
            }
        }
    }

    @Override
    public void queueInjection() {
        for (int field = 0; field < fine.fields(); field++) {
            injection.assign(fine.solution(field), coarse.u[field]);
        }
    }

    @Override
    public void queueRestriction() {
        fine.pass.flush();
        for (int field = 0; field < fine.fields(); field++) {
            ResidualWindow.write(fine, field, 0, fine.grid.layout().spanCount(), residuals, 0);
            coarse.rightSides(field).forEach(f -> restriction.assign(residuals, f));
        }
    }

    @Override
    public void queueProlongation(double[][] correction) {
        for (int field = 0; field < fine.fields(); field++) {
            double[] u = fine.solution(field);
            for (int row = 0; row < prolongation.rows(); row++) {
                u[prolongation.target(row)] += prolongation.sum(row, correction[field]);
            }
        }
    }
}
