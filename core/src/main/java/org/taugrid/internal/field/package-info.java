/** A solution on a tree of grids, and what can be measured of it. */
@NullMarked
package org.taugrid.internal.field;

import org.jspecify.annotations.NullMarked;
