package org.taugrid.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FaultyPluginsTest {
    static Stream<Arguments> slips() {
        return Stream.of(
                arguments(
                        scheme("negated"),
                        "Poisson",
                        "does not converge on 'Poisson'. The term for diffusion.xx has the wrong sign: the weights stand for -1.00"),
                arguments(scheme("boastful"), "Poisson", "boastful claims order 4, but shows order 2.0 on 'Poisson'"),
                arguments(scheme("careless"), "convection", "The term for velocity.x is missing"),
                arguments(scheme("careless"), "mixed derivative", "The term for diffusion.xy is missing"),
                arguments(scheme("careless"), "variable diffusion", "varying coefficients are not treated"),
                arguments(poissonOnly("modest"), "claimsNoLessThanItReaches", "claims order 1, but shows more"),
                arguments(scheme("racy"), "givesTheSameBitsOnAnyNumberOfThreads", "other values on 4 threads"),
                arguments(scheme("unlisted"), "isListedAndDescribed", "META-INF/services/org.taugrid.spi.Plugin"),
                arguments(new SmootherContract("backward", 0.5) {}, "smoothsAsClaimed", "wrong sign"),
                arguments(new SmootherContract("undamped", 0.6) {}, "smoothsAsClaimed", "a sweep leaves 1.000"),
                arguments(new SmootherContract("undamped", 0.6) {}, "Poisson", "do not converge well"),
                arguments(new RestrictionContract("halved", 2) {}, "hasItsOrder", "multiplies a constant by 0.25"),
                arguments(new ProlongationContract("halved", 4) {}, "hasItsOrder", "claims order 4, but has order 2"));
    }

    private static PluginContract scheme(String name) {
        return new DiscretizationContract(name) {};
    }

    private static PluginContract poissonOnly(String name) {
        return new DiscretizationContract(name) {
            @Override
            protected List<Manufactured> problems() {
                return List.of(Problems.POISSON);
            }
        };
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("slips")
    void failWithAMessageThatSaysWhy(PluginContract contract, String test, String message) {
        DynamicTest failing = Inherited.tests(contract)
                .filter(each -> each.getDisplayName().equals(test))
                .findFirst()
                .orElseThrow();
        assertThatThrownBy(failing.getExecutable()::execute)
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(message);
    }
}
