/** Sweeps on Apache Spark; see docs/experiments.md. */
@NullMarked
package org.taugrid.cluster;

import org.jspecify.annotations.NullMarked;
