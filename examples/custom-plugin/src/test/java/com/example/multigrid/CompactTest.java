package com.example.multigrid;

import org.taugrid.testkit.DiscretizationContract;

class CompactTest extends DiscretizationContract {
    CompactTest() {
        super("compact");
    }
}
