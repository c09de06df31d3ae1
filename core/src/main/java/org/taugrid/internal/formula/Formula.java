package org.taugrid.internal.formula;

import org.taugrid.problem.Expression;

/** A compiled formula. Immutable. */
public final class Formula implements Expression {
    private final Program program;
    private final int inputs;
    private final String text;
    private final String origin;

    Formula(Node root, String text, String origin) {
        program = new Program(root);
        inputs = root.inputs;
        this.text = text;
        this.origin = origin;
    }

    @Override
    public Evaluator evaluator() {
        return new Machine(program);
    }

    @Override
    public boolean variesInSpace() {
        return (inputs & (Node.X | Node.Y | Node.Z)) != 0;
    }

    /** Returns whether the value may change along axis 0, 1 or 2. */
    public boolean variesAlong(int axis) {
        return (inputs >> axis & 1) != 0;
    }

    @Override
    public boolean dependsOnSolution() {
        return (inputs & Node.FIELDS) != 0;
    }

    @Override
    public String origin() {
        return origin;
    }

    /** Returns the formula as it was written. */
    @Override
    public String toString() {
        return text;
    }
}
