package org.taugrid.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.taugrid.problem.Expression.Evaluator;
import org.taugrid.problem.InputException;

class FormulaPropertiesTest {
    private static final String[] LEAVES = {"x", "x", "y", "z", "u", "v", "0", "1", "2", "0.5", "pi"};
    private static final String[] OPERATORS = "+ + - - * * / ^ < <= > >= == != && ||".split(" ");

    @Property(seed = "1", tries = 1500)
    void aRowHasTheBitsOfItsPoints(@ForAll long seed) {
        Random random = new Random(seed);
        String text = anyFormula(random, 5, new ArrayList<>());
        Formula formula;
        try {
            formula = FormulaTest.compile(text);
        } catch (InputException e) {
            assertThat(e.getMessage()).containsAnyOf("has no value", "is infinite");
            return;
        }
        Evaluator evaluator = formula.evaluator();
        double[] x = samples(random);
        for (int row = 0; row < 6; row++) {
            // The same array comes again, longer or shorter, and now and then with other contents.
            x[random.nextInt(x.length)] += random.nextInt(3) == 0 ? 0.25 : 0;
            int count = random.nextInt(x.length + 1);
            double[] where = samples(random);
            double[][] fields = {samples(random), samples(random)};
            double[] out = new double[count];
            evaluator.row(x, count, where[0], where[1], fields, out);
            for (int n = 0; n < count; n++) {
                double point = evaluator.at(x[n], where[0], where[1], new double[] {fields[0][n], fields[1][n]});
                assertThat(Double.doubleToLongBits(out[n])).as(text).isEqualTo(Double.doubleToLongBits(point));
            }
        }
    }

    @Property(seed = "11", tries = 500)
    void boundsHoldEveryValueInTheBox(@ForAll long seed) {
        Random random = new Random(seed);
        Smooth formula = smooth(random, 4);
        double[] from = {random.nextDouble(), random.nextDouble(), 0};
        double[] to = {from[0] + random.nextDouble() / 4, from[1] + random.nextDouble() / 4, 0};
        Intervals intervals = FormulaTest.compile(formula.text).intervals();
        intervals.mayJump(from, to);
        for (int n = 0; n < 20; n++) {
            double value =
                    formula.value.applyAsDouble(random.nextDouble(from[0], to[0]), random.nextDouble(from[1], to[1]));
            double rounding = 1e-10 * (1 + Math.abs(value));
            assertThat(value).as(formula.text).isBetween(intervals.least() - rounding, intervals.most() + rounding);
        }
    }

    @Property(seed = "12", tries = 500)
    void aDerivativeIsTheLimitOfDifferences(@ForAll long seed) {
        Random random = new Random(seed);
        Smooth formula = smooth(random, 3);
        double x = random.nextDouble();
        double y = random.nextDouble();
        double slope = (formula.value.applyAsDouble(x + 1e-6, y) - formula.value.applyAsDouble(x - 1e-6, y)) / 2e-6;
        assertThat(FormulaTest.compile("dx(" + formula.text + ")").evaluator().at(x, y, 0, new double[0]))
                .as(formula.text)
                .isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope) + Math.abs(formula.value.applyAsDouble(x, y)))));
    }

    @Property(seed = "2", tries = 1000)
    void simplifyingKeepsTheValue(@ForAll long seed) {
        Random random = new Random(seed);
        Smooth formula = smooth(random, 4);
        double x = random.nextDouble();
        double y = random.nextDouble();
        double expected = formula.value.applyAsDouble(x, y);
        assertThat(FormulaTest.compile(formula.text).evaluator().at(x, y, 0, new double[0]))
                .as(formula.text)
                .isCloseTo(expected, within(1e-10 * (1 + Math.abs(expected))));
    }

    @Property(seed = "3", tries = 5000)
    void anyTextGivesAFormulaOrAClearRefusal(@ForAll("scraps") String text) {
        try {
            assertThat(FormulaTest.compile(text, "a", "x + 1").origin()).isEqualTo("here");
        } catch (InputException e) {
            assertThat(e.getMessage()).startsWith("here: ").hasSizeBetween(12, 400);
        }
    }

    @Provide
    Arbitrary<String> scraps() {
        Arbitrary<String> words = Arbitraries.of(
                "x y u a pi e E 1 0 2.5 . , ( ( ) ) + - * / ^ ** < = ! & | if( max( sin( 1e ² ⁻ − π √ \\".split(" "));
        Arbitrary<String> noise = Arbitraries.chars().all().map(String::valueOf);
        return Arbitraries.oneOf(words, words, words, words, Arbitraries.just(" "), noise)
                .list()
                .ofMaxSize(12)
                .map(parts -> String.join("", parts));
    }

    private static double[] samples(Random random) {
        return random.doubles(20)
                .map(r -> r < 0.2 ? 0 : r < 0.3 ? 1 : 6 * r - 4)
                .toArray();
    }

    private static String anyFormula(Random random, int depth, List<String> earlier) {
        if (depth == 0 || random.nextInt(8) == 0) {
            return earlier.isEmpty() || random.nextInt(4) > 0
                    ? LEAVES[random.nextInt(LEAVES.length)]
                    : earlier.get(random.nextInt(earlier.size()));
        }
        Operation operation = Operation.values()[random.nextInt(Operation.values().length)];
        List<String> operands = new ArrayList<>();
        for (int n = 0; n < (operation.function.isEmpty() ? 2 : operation.arity); n++) {
            operands.add(anyFormula(random, depth - 1, earlier));
        }
        String between = operation.function.isEmpty() ? OPERATORS[random.nextInt(OPERATORS.length)] : ", ";
        String text =
                (random.nextInt(9) == 0 ? "-" : "") + operation.function + "(" + String.join(between, operands) + ")";
        if (text.length() < 80) {
            earlier.add(text);
        }
        return text;
    }

    private record Smooth(String text, DoubleBinaryOperator value) {}

    private static Smooth smooth(Random random, int depth) {
        int k = random.nextInt(4);
        if (depth == 0) {
            return List.of(new Smooth("x", (x, y) -> x), new Smooth("y", (x, y) -> y), new Smooth("" + k, (x, y) -> k))
                    .get(random.nextInt(3));
        }
        Smooth a = smooth(random, depth - 1);
        Smooth b = smooth(random, random.nextInt(depth));
        DoubleBinaryOperator f = a.value;
        DoubleBinaryOperator g = b.value;
        return switch (random.nextInt(8)) {
            case 0 ->
                new Smooth("(" + a.text + "+" + b.text + ")", (x, y) -> f.applyAsDouble(x, y) + g.applyAsDouble(x, y));
            case 1 ->
                new Smooth("(" + a.text + "-" + b.text + ")", (x, y) -> f.applyAsDouble(x, y) - g.applyAsDouble(x, y));
            case 2 ->
                new Smooth("(" + a.text + "*" + b.text + ")", (x, y) -> f.applyAsDouble(x, y) * g.applyAsDouble(x, y));
            case 3 -> new Smooth("(" + a.text + "/3)", (x, y) -> f.applyAsDouble(x, y) / 3);
            case 4 -> new Smooth("(-" + a.text + ")", (x, y) -> -f.applyAsDouble(x, y));
            case 5 -> new Smooth("(" + a.text + "^" + k + ")", (x, y) -> Math.pow(f.applyAsDouble(x, y), k));
            case 6 -> new Smooth("sin(" + a.text + ")", (x, y) -> Math.sin(f.applyAsDouble(x, y)));
            default -> new Smooth("cos(" + a.text + ")", (x, y) -> Math.cos(f.applyAsDouble(x, y)));
        };
    }
}
