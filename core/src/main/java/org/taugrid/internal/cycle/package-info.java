/** The Full Approximation Scheme on a hierarchy of grids (Guide ch. 6 to 9). */
@NullMarked
package org.taugrid.internal.cycle;

import org.jspecify.annotations.NullMarked;
