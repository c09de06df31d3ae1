/** The discrete equations of one grid, as multigrid sees them. */
@NullMarked
package org.taugrid.internal.operator;

import org.jspecify.annotations.NullMarked;
