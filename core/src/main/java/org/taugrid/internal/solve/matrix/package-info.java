/** The black box: a matrix on a grid, with no problem behind it. */
@NullMarked
package org.taugrid.internal.solve.matrix;

import org.jspecify.annotations.NullMarked;
