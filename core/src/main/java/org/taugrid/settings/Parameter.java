package org.taugrid.settings;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.formula.Scope;
import org.taugrid.problem.Expression;

/**
 * The one declaration of a setting: its type, default, range and help. Validation, listings and the record of a run all
 * come from it. Every number may be given as a formula. Immutable.
 *
 * <pre>{@code
 * static final Parameter<Double> WEIGHT = Parameter.number("weight", "damping").within(0, 2).orElse(0.8);
 * }</pre>
 *
 * <p>A name may have one segment {@code *}, which stands for a name that the user coins: {@code patch.*.centre}.
 *
 * @param <T> the type of its values
 */
public final class Parameter<T> {
    private static final String AUTO = "auto";

    private final String name;
    private final String help;
    private final Type<T> type;
    private final Type.Range range;
    private final @Nullable T fallback;
    private final boolean auto;

    private Parameter(String name, String help, Type<T> type, Type.Range range, @Nullable T fallback, boolean auto) {
        this.name = name;
        this.help = help;
        this.type = type;
        this.range = range;
        this.fallback = fallback;
        this.auto = auto;
    }

    private static <T> Parameter<T> of(String name, String help, Type<T> type) {
        if (name.isBlank() || name.indexOf('*') != name.lastIndexOf('*')) {
            throw new IllegalArgumentException("'" + name + "' is not a name for a parameter");
        }
        return new Parameter<>(name, help, type, Type.Range.ALL, null, false);
    }

    /** Declares a finite number. */
    public static Parameter<Double> number(String name, String help) {
        return of(name, help, new Type.Real());
    }

    /** Declares a whole number, which may be written as {@code 1e6}. */
    public static Parameter<Integer> integer(String name, String help) {
        return of(name, help, new Type.Whole());
    }

    /** Declares one of some words. It may be given in any letter case, and is returned as spelt here. */
    public static Parameter<String> choice(String name, String help, String... choices) {
        return of(name, help, new Type.Choice(List.of(choices), false));
    }

    /** Declares one of some words, or else a number, which is returned as {@link Double#toString(double)} has it. */
    public static Parameter<String> choiceOrNumber(String name, String help, String... choices) {
        return of(name, help, new Type.Choice(List.of(choices), true));
    }

    /** Declares any text. */
    public static Parameter<String> text(String name, String help) {
        return of(name, help, new Type.Text());
    }

    /** Declares one or more numbers, with commas between. */
    public static Parameter<List<Double>> numbers(String name, String help) {
        return of(name, help, new Type.Several<>(new Type.Real()));
    }

    /** Declares one or more whole numbers, with commas between. */
    public static Parameter<List<Integer>> integers(String name, String help) {
        return of(name, help, new Type.Several<>(new Type.Whole()));
    }

    /** Declares a formula in the position and the solution. A range is checked only if it comes to a constant. */
    public static Parameter<Expression> expression(String name, String help) {
        return of(name, help, new Type.Function());
    }

    /** Returns this with a default. */
    public Parameter<T> orElse(T value) {
        return new Parameter<>(name, help, type, range, value, auto);
    }

    /** Returns this with the word {@code auto} allowed and the default; it then has no value. */
    public Parameter<T> orAuto() {
        return new Parameter<>(name, help, type, range, null, true);
    }

    /** Returns this with its number, or each of its numbers, confined to a closed interval. */
    public Parameter<T> within(double low, double high) {
        return new Parameter<>(name, help, type, new Type.Range(low, true, high), fallback, auto);
    }

    /** Returns this with a lower bound that may be reached. */
    public Parameter<T> atLeast(double low) {
        return new Parameter<>(name, help, type, new Type.Range(low, true, range.high()), fallback, auto);
    }

    /** Returns this with a lower bound that may not be reached. */
    public Parameter<T> above(double low) {
        return new Parameter<>(name, help, type, new Type.Range(low, false, range.high()), fallback, auto);
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    /** Returns a line on what it means. */
    public String help() {
        return help;
    }

    /** Returns what it takes, in words: {@code number}, {@code list of integers}, or the choices. */
    public String typeText() {
        return type.describe();
    }

    /** Returns the default as a case file would give it; empty text if there is none. */
    public String defaultText() {
        return fallback != null ? type.format(fallback) : auto ? AUTO : "";
    }

    /** Returns the range in words, such as {@code at least 1}; empty text if there is none. */
    public String rangeText() {
        return range.describe();
    }

    /** Returns a value as a case file would give it. */
    public String format(T value) {
        return type.format(value);
    }

    @Override
    public String toString() {
        return name;
    }

    Optional<T> fallback() {
        return Optional.ofNullable(fallback);
    }

    Optional<T> parse(String text, Scope scope, String origin) {
        return auto && text.equalsIgnoreCase(AUTO)
                ? Optional.empty()
                : Optional.of(type.parse(new Type.Reading(scope, range, auto, origin), text));
    }
}
