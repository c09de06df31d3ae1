package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gallery's cases from the papers come out as printed there. */
class PublishedTablesTest {
    @ParameterizedTest
    @CsvSource({"1e4, .061", "1e3, .345", "100, .495", "10, .241", "1, .072", ".1, .088", ".01, .071"})
    void hemkerTable101(double ratio, double printed) {
        assertThat(Stated.gallery("hemker-anisotropy")
                        .with("let.ratio = " + ratio)
                        .factor())
                .isCloseTo(printed, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"1.7, .074", "-1.7, .174"})
    void hemkerTable103(double mixed, double printed) {
        assertThat(Stated.gallery("hemker-mixed").with("let.mixed = " + mixed).factor())
                .isCloseTo(printed, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"1, .120, 1", "7, .0025, 2", "9, .0024, 2", "10, .0025, 2"})
    void brandtTable3(int column, double printed, double order) {
        Stated stated = Stated.gallery("brandt-column-" + column);
        double error = stated.integral("error");
        assertThat(2.25 * error).isCloseTo(printed, withinPercentage(15));
        double finer = stated.with("grid.cells = 192, 128").integral("error");
        assertThat(Math.log(error / finer) / Math.log(4)).isCloseTo(order, within(0.15));
    }
}
