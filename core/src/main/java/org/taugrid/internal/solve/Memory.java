package org.taugrid.internal.solve;

import java.util.Locale;
import org.taugrid.internal.index.Lattice;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;

/** Foresees the memory of a run, so that one too large is refused before it allocates. */
public final class Memory {
    private static final double BASE_BYTES = 32e6;
    private static final double KRYLOV_BYTES = 136;
    /** A row's span, runs and pieces, on all levels; in 3D rows are short enough for that to count. */
    private static final double ROW_BYTES = 700;

    private static final double MAX_POINTS = Integer.MAX_VALUE - 1024;

    private static final String ADVICE = "; ask for fewer cells, or set a larger heap, as with JAVA_OPTS=-Xmx32g";

    private Memory() {}

    /** Returns the bytes for each point of a uniform grid, its coarser grids and their solutions included. */
    public static double bytesPerPoint(Job job, boolean hard) {
        if (job.system().isPresent()) {
            // Per field: some 14 weights of the driver, the accelerator's history, and a dozen vectors.
            return job.system().get().fields().size() * 550.0;
        }
        Problem problem = job.problem();
        int dimension = problem.domain().dimension();
        boolean nonlinear = job.discretizer().isNonlinear();

        boolean mixed = false;
        for (int a = 0; a < dimension; a++) {

            for (int b = 0; b < dimension; b++) {

                mixed |= a != b && ProblemTraits.constant(problem.diffusion(a, b)) != 0;
            }
        }
        double weights = hasVaryingStencils(job) ? 8 * (mixed ? Math.pow(3, dimension) : 2 * dimension + 1) : 0;
        double fields = 19 + (nonlinear ? 12 : 0) + (job.extrapolates() ? 20 : 0);
        // Galerkin operators, transfers, factors and Krylov vectors; convection adds a second transfer and scheme.
        double sturdy = hard ? dimension * (ProblemTraits.isStill(problem) ? 150 : 220) : 0;
        // The reference for solver.tolerance is measured while a copy of the solution is kept.
        double copy = job.settings().isGiven(SolverKeys.TOLERANCE.name()) ? 10 : 0;
        return (fields + weights) * (dimension == 2 ? 1.36 : 1.2) + sturdy + copy;
    }

    static boolean hasVaryingStencils(Job job) {
        Problem problem = job.problem();
        boolean varies = job.discretizer().isNonlinear() || !problem.reaction().isConstant();
        for (int a = 0; a < problem.domain().dimension(); a++) {
            varies |= !problem.velocity(a).isConstant();
            for (int b = 0; b <= a; b++) {
                varies |= !problem.diffusion(a, b).isConstant();
            }
        }
        return varies;
    }

    /** Returns the bytes that this JVM can give to grids. */
    public static double available() {
        return 0.95 * (double) Runtime.getRuntime().maxMemory() - BASE_BYTES;
    }

    /** Returns whether the vectors of a Krylov method would fit beside what is held already. */
    static boolean hasRoomToAccelerate(int points) {
        return (double) points * (KRYLOV_BYTES + 120) < available();
    }

    /** Refuses a grid that would not fit even under the cheapest strategy. */
    static void require(Job job, Lattice lattice) {
        require(job, lattice, bytesPerPoint(job, false));
    }

    /** Refuses a grid that would not fit under the strategy chosen for it. */
    static void require(Job job, Lattice lattice, Strategy strategy, boolean floats) {
        double bytes = bytesPerPoint(job, strategy.isHard());
        if (!strategy.isHard()) {
            // Semi-coarsening halves the points from level to level, so the levels hold twice the finest.
            bytes *= strategy.method().semi() ? 2 : 1;
            bytes += (strategy.method().galerkin() ? 140 : 0)
                    + (strategy.accelerator().isPresent() ? KRYLOV_BYTES / 4 : 0);
        }
        require(job, lattice, bytes + (floats ? 24 : 0));
    }

    /** Returns the refusal of a grid that was foreseen to fit and did not, as may happen with a plugin's own storage. */
    static InputException exhausted(Job job) {
        return job.settings()
                .refusal(
                        SolverKeys.CELLS.name(),
                        "setting up the " + job.lattice() + " grid used all of Java's heap of "
                                + amount((double) Runtime.getRuntime().maxMemory()) + ADVICE);
    }

    private static void require(Job job, Lattice lattice, double bytesPerPoint) {
        double bytes = lattice.pointCount()
                * (bytesPerPoint + ROW_BYTES / (double) lattice.axis(0).points());
        String grid = "a " + lattice + " grid needs about " + amount(bytes);
        if (bytes > available()) {
            // Rounded apart, so that the need never reads as no more than the room.
            throw job.settings()
                    .refusal(
                            SolverKeys.CELLS.name(),
                            "a " + lattice + " grid needs about " + amount(bytes + 5e5)
                                    + " of memory, and Java's heap of "
                                    + amount((double) Runtime.getRuntime().maxMemory()) + " leaves "
                                    + amount(Math.max(0, available() - 5e5)) + " for grids" + ADVICE);
        }
        if (lattice.pointCount() > MAX_POINTS) {
            throw job.settings()
                    .refusal(SolverKeys.CELLS.name(), grid + ", and more than the 2^31 points that one grid can hold");
        }
    }

    private static String amount(double bytes) {
        return bytes < Math.max(1e10, 2 * available())
                ? String.format(Locale.ROOT, "%,.0f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
    }
}
