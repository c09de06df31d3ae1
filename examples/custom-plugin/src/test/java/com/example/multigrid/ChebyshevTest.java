package com.example.multigrid;

import org.taugrid.settings.Settings;
import org.taugrid.testkit.SmootherContract;

class ChebyshevTest extends SmootherContract {
    ChebyshevTest() {
        super("chebyshev", 27.0 / 365); // 1 / T₃(5/3)
    }

    @Override
    protected Settings settings() {
        return Settings.empty().with("smoother.degree", 3);
    }
}
