package org.taugrid.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.problem.InputException;

class SettingsTest {
    private static final Parameter<Integer> COUNT = Parameter.integer("k", "").atLeast(1);
    private static final Parameter<List<Double>> LIST = Parameter.numbers("k", "");

    private static <T> Optional<T> read(Parameter<T> parameter, String text) {
        return Settings.empty().with("let.n", 8).with("k", text, "f:3: k").read("k", parameter);
    }

    private static void assertRefused(Parameter<?> parameter, String text, String cause) {
        assertThatThrownBy(() -> read(parameter, text))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("f:3: k: ")
                .hasMessageContaining(cause);
    }

    @Test
    void everyNumberMayBeAFormula() {
        assertThat(read(COUNT, "1e6")).contains(1_000_000);
        assertThat(read(COUNT, "0.1*3*10")).contains(3);
        assertThat(read(Parameter.integers("k", ""), "2*n, max(n, 9)")).contains(List.of(16, 9));
        assertRefused(COUNT, "2.5", "whole number");
        assertRefused(COUNT, "1e10", "beyond the limit");
        assertRefused(COUNT, "x", "must be a number");
    }

    @Test
    void rangesHoldForEachItem() {
        assertRefused(COUNT, "0", "at least 1, not 0");
        assertRefused(LIST.above(0), "1, 0", "above 0");
        assertRefused(LIST.within(0, 2), "1, 2.5", "from 0 to 2, not 2.5");
        assertThat(read(LIST.within(0, 2), "0, 2")).contains(List.of(0.0, 2.0));
    }

    @Test
    void choicesIgnoreCase() {
        Parameter<String> cycle =
                Parameter.choiceOrNumber("k", "", "V", "W").atLeast(1).orAuto();
        assertThat(read(cycle, "w")).contains("W");
        assertThat(read(cycle, "3/2")).contains("1.5");
        assertThat(read(cycle, "n")).contains("8.0");
        assertThat(read(cycle, "Auto")).isEmpty();
        assertRefused(cycle, "Q", "not one of auto, V, W or a number");
        assertRefused(Parameter.choice("k", "", "galerkin", "rediscretize"), "galerkn", "did you mean 'galerkin'");
    }

    @Test
    void anAbsentKeyHasItsDefault() {
        assertThat(read(COUNT.orElse(3), "")).contains(3);
        assertThat(read(COUNT, "")).isEmpty();
        assertThat(COUNT.orAuto().defaultText()).isEqualTo("auto");
        assertThat(LIST.orElse(List.of(0.0, 1.5)).defaultText()).isEqualTo("0, 1.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0,5, 1", "1,024", "2,500", "1,000,000", "0,05"})
    void aCommaThatMayLieWithinANumberIsRefused(String text) {
        assertRefused(LIST, text, "decimal comma");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0,1", "128,128", "0.5,0.25", "-1,1", "0,100", "0,1.5"})
    void aListNeedsNoSpaces(String text) {
        assertThat(read(LIST, text).orElseThrow()).hasSize(2);
    }

    @Test
    void keysIgnoreCaseButCoinedNamesKeepIt() {
        Settings settings = Settings.empty()
                .with("Grid.Cells", 4)
                .with("PATCH.Front.Centre", "0, 0")
                .with("Sweep.Let.Re", "1; 2")
                .with("Boundary.XMin.Type", "robin");
        assertThat(settings.keys())
                .containsExactly("grid.cells", "patch.Front.centre", "sweep.let.Re", "boundary.xmin.type");
        assertThat(settings.without("GRID.CELLS").text("grid.cells")).isEmpty();
        assertThat(settings.text("grid.cells")).contains("4");
    }
}
