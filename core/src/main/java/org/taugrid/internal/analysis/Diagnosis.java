package org.taugrid.internal.analysis;

import java.util.List;
import java.util.Map;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.job.SolverKeys;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.operator.stencil.DirectSolver;
import org.taugrid.internal.strategy.Plan;

/**
 * Convergence factors per cycle on the real grid, with its boundaries and varying coefficients, and with one half of
 * the cycle at a time replaced by an ideal imitation (Diskin et al. §5.2). A half that is slow beside an ideal partner
 * is the one to mend.
 *
 * @param twoGrid the real cycle, but with the coarse grid solved exactly
 * @param idealRelaxation the real coarse-grid correction, solved exactly, after ideal relaxation
 * @param idealCoarseGrid the real sweeps, and an ideal correction
 */
public record Diagnosis(
        double actual,
        double twoGrid,
        double idealRelaxation,
        double idealCoarseGrid,
        Map<String, String> settings,
        List<String> warnings) {

    /** The most operations spent on factoring the coarse grid. */
    private static final double AFFORDABLE = 4e8;

    private static final double GOOD = 0.2;
    private static final double POOR = 0.3;

    public static Diagnosis of(AnalysedProblem subject) {
        MgLevel root = subject.plan.root();
        FactorMeasurement whole = new FactorMeasurement(subject, root);
        MgLevel smaller = affordable(subject, root);
        if (subject.strategy().accelerator().isPresent()) {
            subject.warn(
                    "the figures are those of the bare cycle; a solve also accelerates it (" + SolverKeys.KRYLOV + ")");
        }
        double actual = whole.actual();
        FactorMeasurement trial = smaller == root ? whole : new FactorMeasurement(subject, smaller);
        if (smaller != root) {
            subject.warn("the coarse grid is too large to solve exactly, so all figures but the first are those of a "
                    + smaller.grid().lattice() + " grid");
            trial.actual(); // to find the places for local relaxation
        }
        return new Diagnosis(
                actual,
                trial.twoGrid(),
                trial.idealRelaxation(),
                trial.idealCoarseGrid(),
                subject.settings(),
                subject.warnings());
    }

    /** Returns the problem on the finest grid, from the user's down, whose coarse grid can be solved directly. */
    private static MgLevel affordable(AnalysedProblem subject, MgLevel level) {
        MgLevel coarse = level.coarser();
        if (coarse == null) {
            throw subject.job
                    .settings()
                    .refusal(
                            SolverKeys.CELLS.name(),
                            "a " + level.grid().lattice()
                                    + " grid is solved directly, so there is no cycle to diagnose");
        }
        if (DirectSolver.cost(coarse.grid()) <= AFFORDABLE) {
            return level;
        }
        Plan plan = subject.plan;
        Lattice lattice = level.grid().lattice();
        Grid half = plan.factory().grid(lattice.coarsened(axis -> lattice.cells(axis) > 2));
        if (!plan.factory().isFaithful(half, level.grid())) {
            throw subject.job
                    .settings()
                    .refusal(
                            SolverKeys.CELLS.name(),
                            "the grid under " + lattice + " cells is too large to solve exactly, and half as many do"
                                    + " not fit the boundary; give fewer cells that do");
        }
        MgLevel smaller = new MgLevel(plan.factory().create(half, null, false));
        plan.coarsener().coarsen(smaller);
        return affordable(subject, smaller);
    }

    /** Returns a line on which part to mend. */
    public String advice() {
        boolean smoother = idealCoarseGrid > POOR;
        boolean correction = idealRelaxation > POOR;
        if (actual <= GOOD) {
            return "Nothing needs mending: the cycle converges as multigrid should.";
        }
        if (twoGrid <= GOOD || twoGrid <= Math.min(POOR, actual / 2)) {
            return "Mend the coarser levels: two grids do well, and the recursion loses it. Try solver.cycle = W or"
                    + " solver.coarse-operator = galerkin.";
        }
        if (smoother && correction) {
            return "Mend both, the smoother first: it leaves rough errors, and the coarse-grid correction misses smooth"
                    + " ones.";
        }
        if (smoother) {
            return "Mend the smoother: it is slow even beside an ideal coarse grid. Relax strongly coupled points"
                    + " together (by lines, or ilu), sweep more, or try solver.coarsening = semi.";
        }
        if (correction) {
            return "Mend the coarse-grid correction: it is slow even after ideal relaxation. Try other transfers, such"
                    + " as operator, with solver.coarse-operator = galerkin.";
        }
        return "Each half does well beside an ideal partner, but the smoother leaves errors that these transfers"
                + " misjudge. Add a sweep, or try a restriction that averages more.";
    }
}
