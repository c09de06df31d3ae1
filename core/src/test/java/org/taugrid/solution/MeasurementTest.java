package org.taugrid.solution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasurementTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.2140758021 | 1.13e-5 | 0.214076 ± 0.000012
            -3332.43778  | 0.0899  | -3332.438 ± 0.090
            27.98        | 0.1     | 27.98 ± 0.10
            1234.5       | 99.6    | 1230 ± 100
            3.104e-9     | 2.5e-10 | (3.10 ± 0.25)e-9
            1e-17        | 3e-8    | (0.0 ± 3.0)e-8
            6.02e23      | 1.1e21  | (6.020 ± 0.011)e23
            0.5          | 0       | 0.5
            """)
    void showsTheDigitsThatItsErrorLeaves(double value, double error, String text) {
        assertThat(new Measurement(value, OptionalDouble.of(error))).hasToString(text);
    }
}
