package com.example.multigrid;

import java.util.List;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.testkit.DiscretizationContract;
import org.taugrid.testkit.Manufactured;

class MinimalSurfaceTest extends DiscretizationContract {
    MinimalSurfaceTest() {
        super("minimal-surface");
    }

    @Override
    protected List<Manufactured> problems() {
        Expression scherk = Expression.of((x, y) -> Math.log(Math.cos(y) / Math.cos(x)));
        Expression cap = Expression.of((x, y) -> Math.sqrt(4 - x * x - y * y));
        Problem.Builder square = Problem.on(Domain.box(-1, 1, -1, 1));
        Problem saddle = square.boundary(Boundary.dirichlet(scherk)).build();
        Problem bubble = square.boundary(Boundary.dirichlet(cap))
                .source(Expression.of(1))
                .build();
        return List.of(new Manufactured("Scherk's surface", saddle, scherk), new Manufactured("sphere", bubble, cap));
    }
}
