package org.taugrid.adaptivity.internal.estimate;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taugrid.adaptivity.internal.build.PatchFactory;
import org.taugrid.adaptivity.internal.build.TreeSolver;
import org.taugrid.adaptivity.internal.indicator.ErrorWeight;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.formula.Derived;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.SolveLog;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;

/**
 * G as the solution of the adjoint problem, whose source is the derivative of the goal; for the L1 and L2 norms it is
 * that of the solution's mean. G only steers the mesh and the estimate never uses it, so it is solved roughly, on the
 * coarsest twin, with a nonlinear problem's coefficients frozen at the solution's mean.
 */
final class Adjoint implements ErrorWeight {
    /** No place counts for less than this share of the mean, since G is rough and may vanish by chance. */
    private static final double FLOOR = 1e-3;

    private final CompositeField solution;
    private final double floor;

    Adjoint(Job job, @Nullable Point probe, @Nullable Expression integrand, TreeSolver.Solved solved, SolveLog log) {
        CompositeField rough = solved.solutions().get(solved.solutions().size() - 1);
        double level = rough.mean();
        double volume = rough.integral(Expression.of(1));
        Problem.Builder adjoint =
                homogeneous(job.problem(), level, solved.tree().isFloating());
        if (probe != null) {
            adjoint.pointSource("goal", probe, 1);
        } else if (integrand != null) {
            adjoint.source(sensitivity(
                    integrand, level, Math.sqrt(rough.integral(Expression.of((x, y, z, u) -> u * u)) / volume)));
        } else {
            adjoint.source(Expression.of(job.norm() == Norm.L2 ? 1 / Math.sqrt(volume) : 1));
        }
        Job side = job.aside(adjoint.build());
        Job.Plan plan =
                side.plan(side.factory().grid(rough.sheets().get(0).grid().lattice()), true);
        solution = new TreeSolver(new PatchFactory(side, plan), log).solveRoughly(solved.mesh());
        floor = FLOOR * solution.integral(Expression.of((x, y, z, g) -> Math.abs(g))) / volume;
    }

    @Override
    public double at(double[] position) {
        LevelField sheet = solution.sheets().get(solution.tree().owner(position));
        Grid grid = sheet.grid();
        long[] cell = grid.lattice().cellAt(grid.lattice().frame().toLocal(position));
        double largest = 0;
        for (int c = 0; c < 1 << grid.dimension(); c++) {
            int corner = grid.layout().number(cell[0] + (c & 1), cell[1] + (c >> 1 & 1), cell[2] + (c >> 2));
            largest = corner < 0 ? largest : Math.max(largest, Math.abs(sheet.values()[corner]));
        }
        return largest + floor > 0 ? largest + floor : 1;
    }

    /** Returns the operator with the flow reversed and zero data. */
    private static Problem.Builder homogeneous(Problem problem, double u, boolean floats) {
        Domain domain = problem.domain();
        Problem.Builder builder = Problem.on(domain);
        Expression speed = Expression.of(0);
        for (int a = 0; a < domain.dimension(); a++) {
            for (int b = 0; b <= a; b++) {
                builder.diffusion(a, b, Derived.frozen(problem.diffusion(a, b), u));
            }
            Expression velocity = Derived.frozen(problem.velocity(a), u);
            builder.velocity(a, Derived.of(velocity, value -> -value));
            speed = Derived.of(speed, velocity, Math::hypot);
        }
        // A floating problem's Green's function is stood in for by one that fades over the domain's length.
        double fading = floats ? Math.pow(domain.max(0) - domain.min(0), -2) : 0;
        builder.reaction(Derived.of(
                Derived.frozen(problem.reaction(), u),
                Derived.frozen(problem.diffusion(0, 0), u),
                (c, a) -> Math.max(0, c) + fading * a));
        builder.boundary(homogeneous(problem.boundary(), problem.boundary(), u, speed));
        for (Map.Entry<String, Boundary> part : problem.parts().entrySet()) {
            builder.boundary(part.getKey(), homogeneous(part.getValue(), problem.boundary(), u, speed));
        }
        return builder;
    }

    /** What flows out of the problem flows into its adjoint, whose Robin coefficient gains b·n; |b| stands for that. */
    private static Boundary homogeneous(Boundary part, Boundary general, double u, Expression speed) {
        Boundary result = part.withValue(Expression.of(0));
        String type = part.type().or(general::type).orElse(Boundary.DIRICHLET);
        if (type.equalsIgnoreCase(Boundary.DIRICHLET)) {
            return result;
        }
        Expression own = type.equalsIgnoreCase(Boundary.ROBIN)
                ? part.coefficient().or(general::coefficient).orElse(Expression.of(0))
                : Expression.of(0);
        result = part.type().isPresent() ? result.withType(Boundary.ROBIN) : result;
        return result.withCoefficient(Derived.of(Derived.frozen(own, u), speed, (c, b) -> Math.abs(c) + b));
    }

    /** Returns how much an integrand changes with u, over the values that u takes. */
    private static Expression sensitivity(Expression integrand, double mean, double size) {
        double step = size > 0 ? size / 2 : 1;
        Expression middle = Derived.frozen(integrand, mean);
        return Derived.of(
                Derived.of(Derived.frozen(integrand, mean + step), middle, (a, b) -> a - b),
                Derived.of(Derived.frozen(integrand, mean - step), middle, (a, b) -> a - b),
                (up, down) -> Math.max(finiteSize(up), finiteSize(down)) / step);
    }

    private static double finiteSize(double value) {
        return Double.isFinite(value) ? Math.abs(value) : 0;
    }
}
