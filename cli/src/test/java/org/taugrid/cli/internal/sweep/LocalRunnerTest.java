package org.taugrid.cli.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalRunnerTest {
    @ParameterizedTest
    @CsvSource({"1, 8, 1", "1, 2, 4", "300, 8, 4", "360, 8, 5", "690, 8, 8", "9223372036854775807, 8, 8"})
    void aRunTakesThreadsInProportionToItsMemory(long bytes, int jobs, int threads) {
        assertThat(LocalRunner.threadsFor(bytes, 1000, 8, jobs)).isEqualTo(threads);
    }
}
