package org.taugrid.internal.solve;

import java.util.Locale;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.problem.Problem;

/** Foresees the memory of a run, so that one too large is refused before it allocates. */
public final class Memory {
    private static final double BASE_BYTES = 32e6;
    private static final double KRYLOV_BYTES = 136;
    private static final double MAX_POINTS = Integer.MAX_VALUE - 1024;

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

                mixed |= a != b && Needs.constant(problem.diffusion(a, b)) != 0;
            }
        }
        double weights = hasVaryingStencils(job) ? 8 * (mixed ? Math.pow(3, dimension) : 2 * dimension + 1) : 0;
        double fields = 19 + (nonlinear ? 12 : 0) + (job.extrapolates() ? 20 : 0);
        // Galerkin operators, transfers, factors and Krylov vectors; convection adds a second transfer and scheme.
        double sturdy = hard ? dimension * (Needs.isStill(problem) ? 150 : 220) : 0;
        return (fields + weights) * (dimension == 2 ? 1.36 : 1.2) + sturdy;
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

    static void require(Job job, Lattice lattice, boolean hard) {
        double bytes = lattice.pointCount() * bytesPerPoint(job, hard);
        String grid = "a " + lattice + " grid needs about " + amount(bytes);
        if (bytes > available()) {
            throw job.settings()
                    .refusal(
                            Keys.CELLS.name(),
                            grid + " of memory, and Java may use "
                                    + amount((double) Runtime.getRuntime().maxMemory()));
        }
        if (lattice.pointCount() > MAX_POINTS) {
            throw job.settings()
                    .refusal(Keys.CELLS.name(), grid + ", and more than the 2^31 points that one grid can hold");
        }
    }

    private static String amount(double bytes) {
        return bytes < 1e9
                ? String.format(Locale.ROOT, "%.0f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
    }
}
