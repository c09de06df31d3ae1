package com.example.multigrid;

import org.taugrid.testkit.RestrictionContract;

class SplineRestrictionTest extends RestrictionContract {
    SplineRestrictionTest() {
        super("spline", 2);
    }
}
