package org.taugrid.adaptivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.problem.InputException;

/** λ-FMG finds thin layers, and for the same points its thin and rotated patches beat square ones. */
class LayersTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            oblique-layer    | rotated | 50 | adapt.max-points=150000
            oblique-layer    | rotated | 10 | adapt.max-points=100000; let.degrees=-70
            contact          | rotated |  5 | adapt.max-points=100000
            edge-singularity | semi    | 10 | adapt.max-points=30000
            """)
    void squarePatchesAreBeaten(String name, String patches, double gain, String keys) {
        Trial square = Trial.attempt(name, keys);
        Trial other = Trial.solve(name, keys + "; adapt.patches=" + patches);
        assertThat(gain * other.error()).isLessThan(square.error());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            poisson        | rotated | domain.z=0, 1; grid.cells=8 | for 2D
            poisson        | rotated | domain.periodic=x           | periodic
            bent-strip     | rotated | grid.cells=16               | body-fitted
            well           | semi    | ;                           | point source
            """)
    void refusals(String name, String patches, String keys, String cause) {
        assertThatThrownBy(() -> Trial.attempt(name, keys + "; adapt.max-points=20000; adapt.patches=" + patches))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
