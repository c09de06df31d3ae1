package org.taugrid.internal.formula;

/**
 * Operations over arrays, with the same bits as {@link Operation#apply}. Each cheap operation has a loop in a method of
 * its own, which the compiler takes up early and vectorizes. The result may be one of the operands.
 */
final class RowMachine {
    private RowMachine() {}

    /** Returns whether an operand of this operation may be one number for the whole row. */
    static boolean takesUniform(Operation operation) {
        return operation == Operation.ADD
                || operation == Operation.SUBTRACT
                || operation == Operation.MULTIPLY
                || operation == Operation.DIVIDE;
    }

    static void apply(Operation operation, double[] a, double[] b, double[] c, double[] out, int count) {
        switch (operation) {
            case INPUT -> System.arraycopy(a, 0, out, 0, count);
            case ADD -> add(a, b, out, count);
            case SUBTRACT -> subtract(a, b, out, count);
            case MULTIPLY -> multiply(a, b, out, count);
            case DIVIDE -> divide(a, b, out, count);
            case NEGATE -> negate(a, out, count);
            case SQRT -> sqrt(a, out, count);
            case ABS -> abs(a, out, count);
            case EXP -> exp(a, out, count);
            case LESS -> less(a, b, out, count);
            case AT_MOST -> atMost(a, b, out, count);
            case EQUAL -> equal(a, b, out, count);
            case AND -> and(a, b, out, count);
            case OR -> or(a, b, out, count);
            case IF -> choose(a, b, c, out, count);
            default -> {
                for (int n = 0; n < count; n++) {
                    out[n] = operation.apply(a[n], b[n], 0);
                }
            }
        }
    }

    static void apply(Operation operation, double[] a, double b, double[] out, int count) {
        switch (operation) {
            case ADD -> shift(a, b, out, count);
            case SUBTRACT -> shift(a, -b, out, count);
            case MULTIPLY -> scale(a, b, out, count);
            case DIVIDE -> divideBy(a, b, out, count);
            default -> throw new IllegalArgumentException(operation.name());
        }
    }

    static void apply(Operation operation, double a, double[] b, double[] out, int count) {
        switch (operation) {
            case SUBTRACT -> subtractFrom(a, b, out, count);
            case DIVIDE -> divideInto(a, b, out, count);
            default -> apply(operation, b, a, out, count);
        }
    }

    private static void add(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a[n] + b[n];
        }
    }

    private static void subtract(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a[n] - b[n];
        }
    }

    private static void multiply(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a[n] * b[n];
        }
    }

    private static void divide(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a[n] / b[n];
        }
    }

    private static void negate(double[] a, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = -a[n];
        }
    }

    private static void sqrt(double[] a, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Math.sqrt(a[n]);
        }
    }

    private static void abs(double[] a, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Math.abs(a[n]);
        }
    }

    private static void exp(double[] a, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Math.exp(a[n]);
        }
    }

    private static void less(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Operation.less(a[n], b[n]);
        }
    }

    private static void atMost(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Operation.atMost(a[n], b[n]);
        }
    }

    private static void equal(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Operation.equal(a[n], b[n]);
        }
    }

    private static void and(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Operation.and(a[n], b[n]);
        }
    }

    private static void or(double[] a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Operation.or(a[n], b[n]);
        }
    }

    private static void choose(double[] a, double[] b, double[] c, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = Operation.choose(a[n], b[n], c[n]);
        }
    }

    private static void shift(double[] a, double b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a[n] + b;
        }
    }

    private static void scale(double[] a, double b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a[n] * b;
        }
    }

    private static void divideBy(double[] a, double b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a[n] / b;
        }
    }

    private static void subtractFrom(double a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a - b[n];
        }
    }

    private static void divideInto(double a, double[] b, double[] out, int count) {
        for (int n = 0; n < count; n++) {
            out[n] = a / b[n];
        }
    }
}
