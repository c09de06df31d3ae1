package org.taugrid.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.problem.Expression;
import org.taugrid.settings.Parameter;
import org.taugrid.settings.Settings;

class RunSettingsTest {
    private static final Parameter<Double> TOLERANCE = Parameter.number("solver.tolerance", "when to stop");
    private static final Parameter<Integer> PRE =
            Parameter.integer("solver.pre", "").orAuto();
    private static final Parameter<Integer> MOST =
            Parameter.integer("solver.max-cycles", "").orElse(100);
    private static final Parameter<Expression> WEIGHT = Parameter.expression("adapt.weight", "");
    private static final Parameter<List<Double>> CENTRE = Parameter.numbers("patch.*.centre", "");

    private static RunSettings validated(Settings settings) {
        RunSettings run = new RunSettings(settings);
        run.validate(List.of(TOLERANCE, PRE, MOST, WEIGHT, CENTRE), List.of("smoother"));
        return run;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            solver.tolerence | did you mean 'solver.tolerance'
            solver.tol | did you mean 'solver.tolerance'
            solver.smoother | did you mean 'smoother'
            patch.A.center | did you mean 'patch.A.centre'
            patch.centre | did you mean 'patch.NAME.centre'
            adapt.everything | there are adapt.weight
            """)
    void anUnknownKeyGetsTheNearestName(String key, String hint) {
        assertThatThrownBy(() -> validated(Settings.empty().with(key, "1", "f:37: " + key)))
                .hasMessageStartingWith("f:37: " + key + ": unknown key")
                .hasMessageContaining(hint);
    }

    @Test
    void valuesAreCheckedBeforeAnyoneAsksForThem() {
        assertThatThrownBy(() -> validated(Settings.empty().with("patch.A.centre", "1, (")))
                .hasMessageStartingWith("patch.A.centre: ");
        assertThatThrownBy(() -> validated(Settings.empty()).get(TOLERANCE)).hasMessageContaining("needs a value");
    }

    @Test
    void theRecordRepeatsTheRun() {
        RunSettings run = validated(Settings.empty()
                .with("let.r", "x^2")
                .with("adapt.weight", "1 + r")
                .with("solver.tolerance", "1/3")
                .with("patch.Z.centre", "1/2, 0")
                .with("patch.A.centre", "0, 0"));
        assertThat(run.resolved()).containsEntry("solver.pre", "auto").containsEntry("solver.max-cycles", "100");
        run.resolve("solver.pre", "1");
        run.resolve("solver.pre", "2");
        assertThat(run.find(PRE)).isEmpty();

        Settings again = Settings.empty();
        for (Map.Entry<String, String> entry : run.resolved().entrySet()) {
            again = again.with(entry.getKey(), entry.getValue());
        }
        RunSettings repeat = validated(again);
        assertThat(repeat.resolved()).isEqualTo(run.resolved());
        assertThat(repeat.get(PRE)).isEqualTo(2);
        assertThat(repeat.get(TOLERANCE)).isEqualTo(1.0 / 3);
        assertThat(repeat.get(WEIGHT).evaluator().at(3, 0, 0, new double[0])).isEqualTo(10);
        assertThat(repeat.names("patch")).containsExactly("Z", "A");
        assertThat(repeat.find(CENTRE, "Z")).contains(List.of(0.5, 0.0));
    }
}
