package com.example.multigrid;

import org.taugrid.testkit.ProlongationContract;

class SplineProlongationTest extends ProlongationContract {
    SplineProlongationTest() {
        super("spline", 2);
    }
}
