package org.taugrid.internal.formula;

/**
 * What a node of a formula computes. A truth is 1 or 0. A missing value (NaN) stays missing through comparisons and
 * logic, unless the other operand settles the answer alone.
 */
enum Operation {
    CONSTANT("", 0),
    /** A coordinate or a field. */
    INPUT("", 0),
    /** A {@link Lookup} at x, y and z. */
    LOOKUP("", 3),
    ADD("", 2),
    SUBTRACT("", 2),
    MULTIPLY("", 2),
    DIVIDE("", 2),
    POWER("", 2),
    NEGATE("", 1),
    LESS("", 2),
    AT_MOST("", 2),
    EQUAL("", 2),
    AND("", 2),
    OR("", 2),
    NOT("", 1),
    IF("if", 3),
    SIN("sin", 1),
    COS("cos", 1),
    TAN("tan", 1),
    ASIN("asin", 1),
    ACOS("acos", 1),
    ATAN("atan", 1),
    ATAN2("atan2", 2),
    SINH("sinh", 1),
    COSH("cosh", 1),
    TANH("tanh", 1),
    EXP("exp", 1),
    LOG("log", 1),
    LOG10("log10", 1),
    SQRT("sqrt", 1),
    ABS("abs", 1),
    SIGN("sign", 1),
    FLOOR("floor", 1),
    MIN("min", 2),
    MAX("max", 2),
    ANGLE("angle", 2);

    private static final double TURN = 2 * Math.PI;

    /** The name that formulas call it by; empty for an operator. */
    final String function;

    final int arity;

    Operation(String function, int arity) {
        this.function = function;
        this.arity = arity;
    }

    /** Returns whether its value changes in steps. */
    boolean makesSteps() {
        return this == LESS || this == AT_MOST || this == SIGN || this == FLOOR || this == LOOKUP;
    }

    /** Returns the result; operands beyond the arity are ignored. */
    double apply(double a, double b, double c) {
        return switch (this) {
            case CONSTANT, INPUT, LOOKUP -> a;
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> Math.pow(a, b);
            case NEGATE -> -a;
            case LESS -> less(a, b);
            case AT_MOST -> atMost(a, b);
            case EQUAL -> equal(a, b);
            case AND -> and(a, b);
            case OR -> or(a, b);
            case NOT -> equal(a, 0);
            case IF -> choose(a, b, c);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case ATAN2 -> Math.atan2(a + 0.0, b + 0.0);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case ANGLE -> angle(a, b);
        };
    }

    static double less(double a, double b) {
        return a < b ? 1 : a >= b ? 0 : Double.NaN;
    }

    static double atMost(double a, double b) {
        return a <= b ? 1 : a > b ? 0 : Double.NaN;
    }

    static double equal(double a, double b) {
        return a == b ? 1 : Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : 0;
    }

    static double and(double a, double b) {
        return a == 0 || b == 0 ? 0 : Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : 1;
    }

    static double or(double a, double b) {
        return Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : a == 0 && b == 0 ? 0 : Double.NaN;
    }

    static double choose(double condition, double then, double otherwise) {
        return condition == 0 ? otherwise : Double.isNaN(condition) ? Double.NaN : then;
    }

    private static double angle(double x, double y) {
        // Adding zero turns −0 into +0, whose sign would otherwise pick the far side of the jump.
        double signed = Math.atan2(y + 0.0, x + 0.0);
        return signed < 0 ? Math.min(signed + TURN, Math.nextDown(TURN)) : signed;
    }
}
