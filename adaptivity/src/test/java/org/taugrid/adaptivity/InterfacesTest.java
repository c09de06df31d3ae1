package org.taugrid.adaptivity;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jumps that cross the cells, under patches. Every solution is a closed form. */
class InterfacesTest {
    private static final String BARE = "adapt.tolerance=; boundary.value=exact; grid.cells=16;";

    @ParameterizedTest
    @CsvSource({"1e6, max, 2e-3", "5, max, 1e-3", "1e-4, max, 10", "1e4, l2, 5e-4", "0.01, l1, 0.01"})
    void aDiscMeetsTheTolerance(String contrast, String norm, String tolerance) {
        Trial.solve("inclusion", "let.k=" + contrast + "; adapt.norm=" + norm + "; adapt.tolerance=" + tolerance)
                .assertHonest();
    }

    @Test
    void theErrorFallsAsOneOverThePoints() {
        Trial coarse = Trial.solve("inclusion", "adapt.tolerance=; adapt.max-points=60000");
        Trial fine = Trial.solve("inclusion", "adapt.tolerance=; adapt.max-points=260000");
        assertThat(coarse.error() * coarse.last().points()).isLessThan(20);
        assertThat(fine.error() * fine.last().points()).isLessThan(20);
    }

    @ParameterizedTest
    @CsvSource({"3", "'3, 0'"})
    void aPatchWhoseEdgeCrossesTheJumpLeaksNoFlux(String levels) {
        // A leak would grow with the contrast; the solution is of size 0.5.
        String keys =
                "adapt.tolerance=; grid.cells=64; let.k=1e6; patch.a.centre=0.3, 0.4; patch.a.size=0.3; patch.a.levels=";
        assertThat(Trial.solve("inclusion", keys + levels).error()).isLessThan(2e-3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                // Oblique, from side to side.
                "let.s=0.8*x + 0.6*y - 0.71; equation.diffusion=if(s < 0, 1e4, 1); equation.source=0;"
                        + "exact=if(s < 0, 1e-4, 1) * (exp(2*s) - exp(-2*s))/4 * cos(1.6*y - 1.2*x) | 1e-3",
                // Wavy, across a periodic seam: the flux is 1 along y, and u is linear in s on either side.
                "domain.periodic=x; let.s=y - 0.5 - 0.1*sin(2*pi*x); equation.diffusion=if(s < 0, 1e3, 1);"
                        + "equation.source=-0.4*pi^2*sin(2*pi*x); exact=s / if(s < 0, 1e3, 1) | 2e-3",
                // Nonlinear, by Kirchhoff's transform.
                "let.w=(0.06 - d2)/if(d2 < 0.06, k, 1); equation.diffusion=if(d2 < 0.06, k, 1) * exp(u);"
                        + "exact=log(1 + w) | 3e-3",
                "domain.z=0, 1; let.d3=d2 + (z - 0.5)^2; equation.diffusion=if(d3 < 0.06, k, 1); equation.source=6;"
                        + "exact=(0.06 - d3)/if(d3 < 0.06, k, 1) | 9.3e-3"
            })
    void otherShapesAndEquationsDoToo(String keys, String tolerance) {
        Trial.solve("inclusion", BARE + keys + "; adapt.tolerance=" + tolerance).assertHonest();
    }

    @Test
    void aCrossingPointOffTheGridIsFollowed() {
        String turned = "let.p=0.25; let.s=0.8*(x - 0.03) + 0.6*(y - 0.011); let.t=0.8*(y - 0.011) - 0.6*(x - 0.03);"
                + "let.theta=angle(s, t); equation.diffusion=if(s*t > 0, 1/tan(pi*p/4)^2, 1);"
                + "exact=(s^2 + t^2)^(p/2) * if(theta <= pi/2, first, if(theta <= pi, second, if(theta <= 3*pi/2, third, fourth)))";
        Trial.solve("nist-kellogg", turned + "; adapt.norm=max; adapt.tolerance=0.02")
                .assertHonest();
    }

    @Test
    void aCoatingThinnerThanTheCellsIsCarriedAndCountsInTheEstimate() {
        String ring =
                "equation.diffusion=if(d2 > 0.05 && d2 < 0.055, 1e-3, 1); exact=-d2 - 999*min(0.005, max(0, d2 - 0.05));";
        Trial.solve("inclusion", ring + "adapt.tolerance=1").assertHonest();
        Trial coarse = Trial.solve("inclusion", ring + "adapt.tolerance=; adapt.max-points=5000");
        assertThat(coarse.error()).isLessThan(coarse.estimate());
    }

    @Test
    void aSheetOfSourceKeepsItsStrengthAcrossPatchEdges() {
        Trial.solve(
                        "inclusion",
                        BARE
                                + "let.s=0.8*x + 0.6*y - 0.71; equation.diffusion=1; equation.source=if(abs(s) < 1e-3, 500, 0);"
                                + "exact=if(abs(s) < 1e-3, -(s^2/1e-3 + 1e-3)/4, -abs(s)/2); adapt.tolerance=1e-3")
                .assertHonest();
    }

    @Test
    void theCycleNeedsNoKrylovMethod() {
        Trial.solve("inclusion", "let.k=1e6; solver.krylov=none").assertHonest();
    }
}
