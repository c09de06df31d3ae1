package org.taugrid.settings;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.formula.Formula;
import org.taugrid.internal.formula.Scope;
import org.taugrid.internal.text.Commas;
import org.taugrid.internal.text.Keys;
import org.taugrid.internal.text.Nearest;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/** How the values of a parameter are read from text and written back. */
interface Type<T> {
    T parse(Reading reading, String text);

    String format(T value);

    String describe();

    /** The numbers that a parameter accepts. */
    record Range(double low, boolean lowIncluded, double high) {
        static final Range ALL = new Range(Double.NEGATIVE_INFINITY, true, Double.POSITIVE_INFINITY);

        boolean holds(double value) {
            return (lowIncluded ? value >= low : value > low) && value <= high;
        }

        String describe() {
            if (high < Double.POSITIVE_INFINITY) {
                return (lowIncluded ? "from " : "above ")
                        + Typography.number(low)
                        + (lowIncluded ? " to " : " up to ")
                        + Typography.number(high);
            }
            return Double.isInfinite(low) ? "" : (lowIncluded ? "at least " : "above ") + Typography.number(low);
        }
    }

    /** What reading one value needs beside its text. */
    record Reading(Scope scope, Range range, boolean auto, String origin) {
        double number(String text) {
            return inRange(scope.number(text, origin));
        }

        double inRange(double value) {
            if (!range.holds(value)) {
                throw new InputException(origin, "must be " + range.describe() + ", not " + Typography.number(value));
            }
            return value;
        }
    }

    /** A real number. */
    final class Real implements Type<Double> {
        @Override
        public Double parse(Reading reading, String text) {
            return reading.number(text);
        }

        @Override
        public String format(Double value) {
            return Typography.number(value);
        }

        @Override
        public String describe() {
            return "number";
        }
    }

    /** A whole number, perhaps from a formula that misses it by round-off. */
    final class Whole implements Type<Integer> {
        @Override
        public Integer parse(Reading reading, String text) {
            double value = reading.scope().number(text, reading.origin());
            double whole = Math.rint(value);
            if (Math.abs(value - whole) > 4 * Math.ulp(whole)) {
                throw new InputException(reading.origin(), "must be a whole number, not " + value);
            }
            if (Math.abs(reading.inRange(whole)) > Integer.MAX_VALUE) {
                throw new InputException(
                        reading.origin(), Typography.number(whole) + " is beyond the limit of " + Integer.MAX_VALUE);
            }
            return (int) whole;
        }

        @Override
        public String format(Integer value) {
            return value.toString();
        }

        @Override
        public String describe() {
            return "integer";
        }
    }

    /** Any text. */
    final class Text implements Type<String> {
        @Override
        public String parse(Reading reading, String text) {
            return text;
        }

        @Override
        public String format(String value) {
            return value;
        }

        @Override
        public String describe() {
            return "text";
        }
    }

    /** One of some words, or if allowed a number instead. */
    record Choice(List<String> words, boolean orNumber) implements Type<String> {
        @Override
        public String parse(Reading reading, String text) {
            String plain = Typography.plain(text);
            for (String word : words) {
                if (word.equalsIgnoreCase(plain)) {
                    return word;
                }
            }
            if (orNumber
                    && (!Scope.namesIn(plain).contains(plain) || reading.scope().knows(plain))) {
                return Double.toString(reading.number(plain));
            }
            throw new InputException(
                    reading.origin(),
                    Typography.quote(text) + " is not one of " + (reading.auto() ? "auto, " : "") + describe()
                            + Nearest.hint(Keys.lower(plain), words));
        }

        @Override
        public String format(String value) {
            return value;
        }

        @Override
        public String describe() {
            return String.join(", ", words) + (orNumber ? " or a number" : "");
        }
    }

    /** Items with commas between. */
    record Several<E>(Type<E> item) implements Type<List<E>> {
        @Override
        public List<E> parse(Reading reading, String text) {
            List<E> values = new ArrayList<>();
            for (String one : Commas.split(Typography.plain(text), reading.origin())) {
                values.add(item.parse(reading, one));
            }
            return List.copyOf(values);
        }

        @Override
        public String format(List<E> values) {
            List<String> texts = new ArrayList<>();
            for (E value : values) {
                texts.add(item.format(value));
            }
            return String.join(", ", texts);
        }

        @Override
        public String describe() {
            return "list of " + item.describe() + "s";
        }
    }

    /** A formula in position and fields. */
    final class Function implements Type<Expression> {
        @Override
        public Expression parse(Reading reading, String text) {
            Formula formula = reading.scope().compile(text, reading.origin());
            if (formula.isConstant()) {
                reading.inRange(valueOf(formula));
            }
            return formula;
        }

        @Override
        public String format(Expression value) {
            if (value instanceof Formula formula) {
                return formula.toString();
            }
            return value.isConstant() ? Typography.number(valueOf(value)) : value.origin();
        }

        @Override
        public String describe() {
            return "formula";
        }

        private static double valueOf(Expression constant) {
            return constant.evaluator().at(0, 0, 0, new double[0]);
        }
    }
}
