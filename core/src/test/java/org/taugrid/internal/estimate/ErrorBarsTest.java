package org.taugrid.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.solution.Approximation;
import org.taugrid.spi.ErrorEstimator;

class ErrorBarsTest {
    /** Returns the bar, less its margin, of a number that is 0 in the limit and has these values on the solution and its twins. */
    private static double bar(double... values) {
        List<Approximation> sequence = IntStream.range(0, values.length)
                .mapToObj(n -> (Approximation) Proxy.newProxyInstance(
                        Approximation.class.getClassLoader(),
                        new Class<?>[] {Approximation.class},
                        (proxy, method, arguments) -> values[n]))
                .toList();
        record Plain(Approximation solution, boolean isExtrapolated, List<Approximation> sequence, double errorInNorm)
                implements ErrorEstimator.Evidence {}
        return ErrorBars.error(new Plain(sequence.get(0), false, sequence, 0), 4, each -> each.at(0, 0), values[0])
                / ErrorBars.SAFETY;
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 2.52, 2, 1.5})
    void isExactForAnErrorThatFallsSteadily(double ratio) {
        assertThat(bar(1, ratio, ratio * ratio)).isCloseTo(1, within(1e-12));
    }

    @Test
    void isNotFooledByTwinsThatAgreeByChance() {
        assertThat(bar(1, 1, 16)).isGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 1.5})
    void errsOnTheSafeSideWithOneTwin(double ratio) {
        assertThat(bar(1, ratio)).isGreaterThanOrEqualTo(1);
    }
}
