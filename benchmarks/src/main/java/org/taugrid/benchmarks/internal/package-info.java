/** Times TauGrid beside its peers, as docs/speed.md describes. Paths are relative to the checkout's root. */
@NullMarked
package org.taugrid.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
