package org.taugrid.internal.formula;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One operation in a {@link Graph}. Operands are compared by their numbers, so equality never recurses. */
final class Node implements Comparable<Node> {
    /** Inputs 0, 1 and 2 are the coordinates; the fields follow. */
    static final int FIRST_FIELD = 3;

    static final int X = 1;
    static final int Y = 2;
    static final int Z = 4;
    static final int FIELDS = 8;
    static final int GRADIENT = 16;
    static final int NORMAL = 32;

    /** Greater than that of every operand. */
    final int number;

    final Operation operation;
    final Node[] operands;

    /** The value of a constant, the index of an input, or what tells a lookup from others. */
    final double value;

    /** Which of {@link #X}, {@link #Y} and the rest it depends on. */
    final int inputs;

    final @Nullable Lookup lookup;

    Node(int number, Operation operation, double value, Node... operands) {
        this(number, operation, value, 0, null, operands);
    }

    Node(int number, Operation operation, double value, int kind, @Nullable Lookup lookup, Node... operands) {
        this.number = number;
        this.operation = operation;
        this.value = value;
        this.lookup = lookup;
        this.operands = operands;
        int all = kind;
        for (Node operand : operands) {
            all |= operand.inputs;
        }
        inputs = all;
    }

    boolean isConstant() {
        return operation == Operation.CONSTANT;
    }

    boolean is(double constant) {
        return isConstant() && value == constant;
    }

    /** Returns whether it has one value all along a row. */
    boolean isUniform() {
        return (inputs & (X | FIELDS | NORMAL)) == 0;
    }

    private int[] operandNumbers() {
        int[] numbers = new int[operands.length];
        for (int n = 0; n < numbers.length; n++) {
            numbers[n] = operands[n].number;
        }
        return numbers;
    }

    @Override
    public int compareTo(Node other) {
        int order = operation.compareTo(other.operation);
        order = order != 0 ? order : Double.compare(value, other.value);
        return order != 0 ? order : Arrays.compare(operandNumbers(), other.operandNumbers());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Node node && compareTo(node) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * (31 * operation.function.hashCode() + Double.hashCode(value)) + Arrays.hashCode(operandNumbers());
    }
}
