package org.taugrid.problem;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is said about one part of the boundary. Whatever a part leaves unsaid comes from the side or cut that it lies
 * on, and then from the general condition. The normal n points outward.
 */
public final class Boundary {
    /** The type u = g. */
    public static final String DIRICHLET = "dirichlet";

    /** The type n·A grad u = g. */
    public static final String NEUMANN = "neumann";

    /** The type n·A grad u + c u = g. */
    public static final String ROBIN = "robin";

    private final @Nullable String type;
    private final Map<String, Expression> values;
    private final @Nullable Expression coefficient;
    private final @Nullable Expression where;

    private Boundary(
            @Nullable String type,
            Map<String, Expression> values,
            @Nullable Expression coefficient,
            @Nullable Expression where) {
        this.type = type;
        this.values = values;
        this.coefficient = coefficient;
        this.where = where;
    }

    /** Returns the condition that says nothing yet. */
    public static Boundary inherited() {
        return new Boundary(null, Map.of(), null, null);
    }

    /** Returns u = g. */
    public static Boundary dirichlet(Expression g) {
        return inherited().withType(DIRICHLET).withValue(g);
    }

    /** Returns n·A grad u = g. */
    public static Boundary neumann(Expression g) {
        return inherited().withType(NEUMANN).withValue(g);
    }

    /** Returns n·A grad u + c u = g. */
    public static Boundary robin(Expression c, Expression g) {
        return inherited().withType(ROBIN).withCoefficient(c).withValue(g);
    }

    /** Returns this with another type. */
    public Boundary withType(String name) {
        return new Boundary(name, values, coefficient, where);
    }

    /** Returns this with another g. */
    public Boundary withValue(Expression g) {
        return withValue("u", Lambda.named(g, "boundary.value"));
    }

    /** Returns this with another value for one field of a system. */
    public Boundary withValue(String field, Expression g) {
        Map<String, Expression> more = new LinkedHashMap<>(values);
        more.put(field, Lambda.named(g, "boundary.value." + field));
        return new Boundary(type, Collections.unmodifiableMap(more), coefficient, where);
    }

    /** Returns this with another c. */
    public Boundary withCoefficient(Expression c) {
        return new Boundary(type, values, Lambda.named(c, "boundary.coefficient"), where);
    }

    /** Returns this, confined to the boundary points where a condition holds. */
    public Boundary withWhere(Expression condition) {
        return new Boundary(type, values, coefficient, Lambda.named(condition, "boundary.where"));
    }

    /** Returns the type, if this part states one. */
    public Optional<String> type() {
        return Optional.ofNullable(type);
    }

    /** Returns g, if this part states it. */
    public Optional<Expression> value() {
        return Optional.ofNullable(values.get("u"));
    }

    /** Returns the values that this part states, by field. */
    public Map<String, Expression> values() {
        return values;
    }

    /** Returns c, if this part states it. */
    public Optional<Expression> coefficient() {
        return Optional.ofNullable(coefficient);
    }

    /** Returns the condition that picks this part, if it has one. */
    public Optional<Expression> where() {
        return Optional.ofNullable(where);
    }
}
