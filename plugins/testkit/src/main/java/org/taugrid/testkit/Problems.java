package org.taugrid.testkit;

import java.util.List;
import java.util.function.UnaryOperator;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;

/** The problems that every plugin meets. Most have the solution u = exp(x) sin(3x + 2y). */
final class Problems {
    private static final Domain SQUARE = Domain.box(0, 1, 0, 1);
    private static final Expression EXACT = Expression.of(Problems::u);

    static final Manufactured POISSON = poisson("Poisson", SQUARE, problem -> problem);

    /** Its solution r^(2/3) sin(2θ/3) is not smooth, so it serves only to draw patches. */
    static final Manufactured CORNER = corner();

    static final List<Manufactured> ALL = List.of(
            POISSON,
            poisson("unequal mesh sizes", Domain.box(0, 1, 0, 0.8), problem -> problem),
            poisson(
                    "diffusion of 3",
                    SQUARE,
                    problem ->
                            problem.diffusion(Expression.of(3)).source(Expression.of((x, y) -> -3 * laplacian(x, y)))),
            poisson(
                    "variable diffusion",
                    SQUARE,
                    problem -> problem.diffusion(Expression.of((x, y) -> 1 + x * y))
                            .source(Expression.of(
                                    (x, y) -> -(1 + x * y) * laplacian(x, y) - y * ux(x, y) - x * uy(x, y)))),
            poisson(
                    "mixed derivative",
                    SQUARE,
                    problem -> problem.diffusion(0, 1, Expression.of(0.25))
                            .source(Expression.of((x, y) -> -laplacian(x, y) - 0.5 * (uy(x, y) - 6 * u(x, y))))),
            poisson(
                    "convection",
                    SQUARE,
                    problem -> problem.velocity(0, Expression.of(3))
                            .velocity(1, Expression.of((x, y) -> -1 - x))
                            .source(Expression.of((x, y) -> -laplacian(x, y) + 3 * ux(x, y) - (1 + x) * uy(x, y)))),
            poisson(
                    "reaction",
                    SQUARE,
                    problem -> problem.reaction(Expression.of((x, y) -> 5 + x))
                            .source(Expression.of((x, y) -> -laplacian(x, y) + (5 + x) * u(x, y)))),
            poisson(
                    "nonlinear source",
                    SQUARE,
                    problem -> problem.source(
                            Expression.of((x, y, z, v) -> -laplacian(x, y) + Math.pow(u(x, y), 3) - v * v * v))),
            poisson(
                    "Neumann side",
                    SQUARE,
                    problem -> problem.boundary("xmax", Boundary.neumann(Expression.of(Problems::ux)))),
            poisson(
                    "round hole",
                    SQUARE.cut("hole", Expression.where((x, y) -> Math.hypot(x - 0.5, y - 0.5) <= 0.23)),
                    problem -> problem),
            periodic(),
            cube());

    private Problems() {}

    private static Manufactured poisson(String name, Domain domain, UnaryOperator<Problem.Builder> change) {
        Problem.Builder problem = Problem.on(domain)
                .source(Expression.of((x, y) -> -laplacian(x, y)))
                .boundary(Boundary.dirichlet(EXACT));
        return new Manufactured(name, change.apply(problem).build(), EXACT);
    }

    private static Manufactured harmonic(String name, Domain domain, Expression exact) {
        return new Manufactured(
                name, Problem.on(domain).boundary(Boundary.dirichlet(exact)).build(), exact);
    }

    private static Manufactured periodic() {
        Expression exact = Expression.of((x, y) -> Math.sin(2 * Math.PI * x + 1) * Math.exp(y));
        Problem problem = Problem.on(SQUARE.periodic(0))
                .source(Expression.of(
                        (x, y) -> (4 * Math.PI * Math.PI - 1) * Math.sin(2 * Math.PI * x + 1) * Math.exp(y)))
                .boundary(Boundary.dirichlet(exact))
                .build();
        return new Manufactured("periodic", problem, exact);
    }

    private static Manufactured cube() {
        Expression exact = Expression.of((x, y, z) -> u(x, y) * Math.cos(z));
        Problem problem = Problem.on(Domain.box(0, 1, 0, 1, 0, 1))
                .source(Expression.of((x, y, z) -> (u(x, y) - laplacian(x, y)) * Math.cos(z)))
                .boundary(Boundary.dirichlet(exact))
                .build();
        return new Manufactured("3D", problem, exact);
    }

    private static Manufactured corner() {
        return harmonic(
                "re-entrant corner",
                Domain.box(-1, 1, -1, 1).cut("notch", Expression.where((x, y) -> x >= 0 && y <= 0)),
                Expression.of((x, y) -> Math.cbrt(x * x + y * y)
                        * Math.sin(2.0 / 3 * (Math.atan2(y, x) + (Math.atan2(y, x) < 0 ? 2 * Math.PI : 0)))));
    }

    private static double u(double x, double y) {
        return Math.exp(x) * Math.sin(3 * x + 2 * y);
    }

    private static double ux(double x, double y) {
        return u(x, y) + 1.5 * uy(x, y);
    }

    private static double uy(double x, double y) {
        return 2 * Math.exp(x) * Math.cos(3 * x + 2 * y);
    }

    private static double laplacian(double x, double y) {
        return 3 * uy(x, y) - 12 * u(x, y);
    }
}
