package org.taugrid.problem;

import java.util.List;

/**
 * A surface inside the domain: the edge of where a condition holds. With q = n·A grad u, across it u rises by the resistance
 * times the mean of q, and q falls by the source. A jump in A alone needs no interface. Immutable.
 */
public final class Interface {
    private final Expression around;
    private final Expression resistance;
    private final Expression source;

    private Interface(Expression around, Expression resistance, Expression source) {
        this.around = around;
        this.resistance = resistance;
        this.source = source;
        for (Expression part : List.of(around, resistance, source)) {
            if (part.dependsOnSolution() || part.dependsOnNormal()) {
                throw new InputException(part.origin(), "an interface cannot depend on the solution or the normal");
            }
        }
    }

    /** Returns the edge of where a condition holds, with no effect yet. */
    public static Interface around(Expression condition) {
        return new Interface(Lambda.named(condition, "interface.around"), Expression.of(0), Expression.of(0));
    }

    /** Returns this with a contact resistance, for a unit of area. */
    public Interface withResistance(Expression value) {
        return new Interface(around, Lambda.named(value, "interface.resistance"), source);
    }

    /** Returns this with a source for each unit of area. */
    public Interface withSource(Expression value) {
        return new Interface(around, resistance, Lambda.named(value, "interface.source"));
    }

    /** Returns the condition. */
    public Expression condition() {
        return around;
    }

    /** Returns the contact resistance. */
    public Expression resistance() {
        return resistance;
    }

    /** Returns the source. */
    public Expression source() {
        return source;
    }
}
