package org.taugrid.problem;

/**
 * A real function of position and, in a nonlinear problem, of the solution there. As a condition it holds where it is
 * not zero. Lambdas given to the factories here are called from several threads at once.
 */
public interface Expression {
    /** Returns an evaluator for the use of one thread. */
    Evaluator evaluator();

    /** Returns whether the value may change with position. */
    boolean variesInSpace();

    /** Returns whether the value may change with the solution. */
    boolean dependsOnSolution();

    /** Returns where this was stated, for messages: file, line and key, or a name. */
    String origin();

    /** Returns whether the value is one number everywhere. */
    default boolean isConstant() {
        return !variesInSpace() && !dependsOnSolution();
    }

    /** Returns whether it reads the solution's derivatives. Those of field c follow the m fields, from index m + 3c on. */
    default boolean dependsOnGradient() {
        return false;
    }

    /** Returns whether it reads the boundary's outward normal, which follows the derivatives, from index 4m on. */
    default boolean dependsOnNormal() {
        return false;
    }

    /** Returns the constant function. */
    static Expression of(double value) {
        return new Lambda((x, y, z, fields) -> value, false, false, Lambda.UNNAMED);
    }

    /** Returns a function of x and y. */
    static Expression of(OfXy function) {
        return new Lambda((x, y, z, fields) -> function.at(x, y), true, false, Lambda.UNNAMED);
    }

    /** Returns a function of x, y and z. */
    static Expression of(OfXyz function) {
        return new Lambda((x, y, z, fields) -> function.at(x, y, z), true, false, Lambda.UNNAMED);
    }

    /** Returns a function of position and the scalar solution u; z is 0 in 2D. */
    static Expression of(OfXyzu function) {
        return new Lambda((x, y, z, fields) -> function.at(x, y, z, fields[0]), true, true, Lambda.UNNAMED);
    }

    /** Returns the condition that is 1 where a test of x and y holds and 0 elsewhere. */
    static Expression where(TestXy test) {
        return of((x, y) -> test.holds(x, y) ? 1 : 0);
    }

    /** Returns the condition that is 1 where a test of x, y and z holds and 0 elsewhere. */
    static Expression where(TestXyz test) {
        return of((x, y, z) -> test.holds(x, y, z) ? 1 : 0);
    }

    /** Computes values; it may keep scratch space, so it belongs to one thread. */
    @FunctionalInterface
    interface Evaluator {
        /** Returns the value at a point, given the solution's fields there (none are needed if it names none). */
        double at(double x, double y, double z, double[] fields);

        /**
         * Fills {@code out[0..count)} with the values along a row: the same bits as {@link #at} gives, but faster.
         *
         * @param fields {@code fields[c][n]} is field c at point n of the row
         */
        default void row(double[] x, int count, double y, double z, double[][] fields, double[] out) {
            double[] here = new double[fields.length];
            for (int n = 0; n < count; n++) {
                for (int c = 0; c < here.length; c++) {
                    here[c] = fields[c][n];
                }
                out[n] = at(x[n], y, z, here);
            }
        }
    }

    /** A function in the plane. */
    @FunctionalInterface
    interface OfXy {
        /** Returns the value at a point. */
        double at(double x, double y);
    }

    /** A function in space. */
    @FunctionalInterface
    interface OfXyz {
        /** Returns the value at a point. */
        double at(double x, double y, double z);
    }

    /** A function of position and the scalar solution. */
    @FunctionalInterface
    interface OfXyzu {
        /** Returns the value at a point where the solution is u. */
        double at(double x, double y, double z, double u);
    }

    /** A part of the plane. */
    @FunctionalInterface
    interface TestXy {
        /** Returns whether the point belongs to it. */
        boolean holds(double x, double y);
    }

    /** A part of space. */
    @FunctionalInterface
    interface TestXyz {
        /** Returns whether the point belongs to it. */
        boolean holds(double x, double y, double z);
    }
}
