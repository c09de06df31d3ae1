/** The error of a solution, from solutions on coarser grids. */
@NullMarked
package org.taugrid.internal.estimate;

import org.jspecify.annotations.NullMarked;
