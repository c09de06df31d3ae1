/** Levels of patches over a whole grid, as one discrete problem (Guide §9.1). */
@NullMarked
package org.taugrid.internal.multigrid.amr;

import org.jspecify.annotations.NullMarked;
