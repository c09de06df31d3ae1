package org.taugrid.internal.operator.block;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Parameter;
import org.taugrid.settings.Settings;
import org.taugrid.spi.EquationSystem;
import org.taugrid.spi.EquationSystem.BoundaryType;
import org.taugrid.spi.EquationSystem.Stage;

/** A system's plugin together with a problem that is known to suit it: what all the levels of a solve share. */
public final class BlockProblem {
    final EquationSystem system;
    final Problem problem;
    final List<String> fields;
    final List<BoundaryType> types;
    final List<Stage> stages;
    final List<Expression> coefficients = new ArrayList<>();
    final int reach;
    final Workers workers;
    final Work work;

    /** The bare box with walls that hold nothing, so that its grids have every point but a patch's edge for unknown. */
    final Problem outline;

    /** Refuses a problem that the system cannot equations. */
    public BlockProblem(EquationSystem system, Problem problem, Workers workers, Work work) {
        this.system = system;
        this.problem = problem;
        this.workers = workers;
        this.work = work;
        fields = List.copyOf(system.fields());
        types = List.copyOf(system.boundaryTypes());
        stages = List.copyOf(system.relaxation());
        reach = system.reach();
        requireSoundPlugin();
        requireSuitableProblem();
        for (Parameter<Expression> declared : system.coefficients()) {
            String key = "equation." + declared.name();
            coefficients.add(Optional.ofNullable(problem.coefficients().get(declared.name()))
                    .or(() -> Settings.empty().read(key, declared))
                    .orElseThrow(() -> new InputException(key, "needs a value: " + declared.help())));
        }
        coefficients.forEach(BlockProblem::requireOfPosition);
        outline = Problem.on(problem.domain())
                .fields(fields)
                .boundary(Boundary.neumann(Expression.of(0)))
                .build();
    }

    private void requireSoundPlugin() {
        Set<String> relaxed = new HashSet<>();
        stages.forEach(stage -> relaxed.addAll(stage.fields()));
        String fault = "";
        if (fields.isEmpty() || Set.copyOf(fields).size() < fields.size() || types.isEmpty()) {
            fault = "must have fields with different names, and a type of boundary";
        } else if (reach < 1 || reach > 3) {
            fault = "has a reach of " + reach + ", not 1 to 3";
        } else if (!relaxed.equals(Set.copyOf(fields))) {
            fault = "must relax its fields " + fields + ", all of them and no others";
        }
        if (!fault.isEmpty()) {
            throw new InputException("discretization", system.name() + " " + fault);
        }
    }

    private void requireSuitableProblem() {
        if (!problem.fields().equals(fields)) {
            throw new InputException(
                    "discretization",
                    system.name() + " has the fields " + fields + ", but the problem has " + problem.fields());
        }
        if (problem.domain().dimension() != 2) {
            throw new InputException("domain.z", "a system (" + system.name() + ") cannot be solved in 3D");
        }
        for (Expression cut : problem.domain().cuts().values()) {
            throw new InputException(
                    cut.origin(), "a system (" + system.name() + ") cannot have cuts; fit the domain with domain.map");
        }
        problem.coefficients().forEach((name, value) -> {
            if (system.coefficients().stream().noneMatch(own -> own.name().equals(name))) {
                throw new InputException(value.origin(), "not used by " + system.name());
            }
        });
        requireKnown(problem.boundary(), "boundary.type");
        problem.parts().forEach((name, part) -> requireKnown(part, "boundary." + name + ".type"));
    }

    private void requireKnown(Boundary part, String key) {
        if (part.type().isPresent() && typeIndex(part.type().get()) < 0) {
            List<String> names = types.stream().map(BoundaryType::name).toList();
            throw new InputException(key, "'" + part.type().get() + "' is not one of " + String.join(", ", names));
        }
        part.values().forEach((field, value) -> {
            requireOfPosition(value);
            if (!fields.contains(field)) {
                throw new InputException(value.origin(), system.name() + " has no field " + field);
            }
        });
    }

    private static void requireOfPosition(Expression expression) {
        if (expression.dependsOnSolution()) {
            throw new InputException(expression.origin(), "cannot depend on the solution in a system");
        }
    }

    int typeIndex(String name) {
        return types.stream().map(BoundaryType::name).toList().indexOf(name.toLowerCase(Locale.ROOT));
    }

    int fieldCount() {
        return fields.size();
    }
}
