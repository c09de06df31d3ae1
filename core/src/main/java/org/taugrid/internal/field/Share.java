package org.taugrid.internal.field;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.grid.Cells;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Territory;
import org.taugrid.internal.grid.Tree;
import org.taugrid.internal.grid.Turned;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.solution.Leaves;

/** The part of the domain on which one sheet of a tree gives the solution, for integrating and drawing. */
final class Share {
    private final Sheet sheet;
    private final int level;
    private final Domain domain;
    private final Geometry geometry;
    private final Cells cells;
    private final Shards shards;
    private @Nullable Quadrature quadrature;

    Share(Problem problem, Tree tree, int node, Sheet sheet, int level) {
        this.sheet = sheet;
        this.level = level;
        domain = problem.domain();
        Lattice lattice = sheet.grid().lattice();
        geometry = new Geometry(Turned.problem(problem, lattice));
        Cells all = Cells.of(sheet.grid(), geometry).minus(sheet.grid().cells().minus(tree.leaves(node)));
        Territory own = tree.territory(node);
        List<Territory> superiors = tree.superiors(node);
        Region present = own == null ? all.alive() : own.cellsTouching(lattice, all.alive());
        Region intact = own == null ? present : own.cellsInside(lattice, all.whole());
        for (Territory other : superiors) {
            present = present.minus(other.cellsInside(lattice, present));
            intact = intact.minus(other.cellsTouching(lattice, intact));
        }
        cells = all.minus(all.alive().minus(intact));
        shards = new Shards(
                sheet,
                level,
                present.minus(intact),
                own == null ? List.of() : List.of(own, Territory.of(domain)),
                superiors,
                geometry);
    }

    /** Measures an expression or, {@code asError}, the field's difference from it. */
    Moments measure(Expression expression, boolean asError, Workers workers) {
        quadrature = quadrature != null ? quadrature : new Quadrature(sheet, cells, shards, geometry);
        return quadrature.measure(
                Turned.expression(expression, sheet.grid().lattice().frame(), domain), asError, workers);
    }

    List<Leaves> leaves() {
        return Stream.of(new LeafView(sheet, cells, level, geometry), shards)
                .filter(leaves -> leaves.cellCount() > 0)
                .map(Leaves.class::cast)
                .toList();
    }
}
