package org.taugrid.solution;

import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/**
 * One field of a solution, as a function of position: it can be a coefficient, a source, a boundary value or a first guess
 * of another problem, on any grids. At its own points it has their values, between them it is interpolated, and outside its
 * domain it is NaN.
 */
public final class GridFunction implements Expression {
    private final Approximation owner;
    private final int field;

    GridFunction(Approximation owner, String name) {
        this.owner = owner;
        field = owner.fields().indexOf(name);
        if (field < 0) {
            throw new IllegalArgumentException("there is no field '" + name + "', only " + owner.fields());
        }
    }

    /** Returns ∫ f g over this function's domain, by the quadrature of its grids; g may be any function of position. */
    public double dot(Expression other) {
        if (other.dependsOnSolution()) {
            throw new InputException(other.origin(), "a factor of a dot product cannot depend on the solution");
        }
        return owner.integral(new Product(field, other));
    }

    /** Returns the L2 norm. */
    public double norm() {
        return Math.sqrt(dot(this));
    }

    @Override
    public Evaluator evaluator() {
        return owner.evaluator(field);
    }

    @Override
    public boolean variesInSpace() {
        return true;
    }

    @Override
    public boolean dependsOnSolution() {
        return false;
    }

    @Override
    public String origin() {
        return "the field " + owner.fields().get(field) + " of an earlier solution";
    }

    private record Product(int field, Expression other) implements Expression {
        @Override
        public Evaluator evaluator() {
            Evaluator factor = other.evaluator();
            return new Evaluator() {
                @Override
                public double at(double x, double y, double z, double[] fields) {
                    return fields[field] * factor.at(x, y, z, fields);
                }

                @Override
                public void row(double[] x, int count, double y, double z, double[][] fields, double[] out) {
                    factor.row(x, count, y, z, fields, out);
                    for (int n = 0; n < count; n++) {
                        out[n] *= fields[field][n];
                    }
                }
            };
        }

        @Override
        public boolean variesInSpace() {
            return true;
        }

        @Override
        public boolean dependsOnSolution() {
            return true;
        }

        @Override
        public String origin() {
            return other.origin();
        }
    }
}
