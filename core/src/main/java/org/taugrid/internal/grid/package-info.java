/** Lattices, sets of their points, and where those points stand to the boundary. No equation and no field lives here. */
@NullMarked
package org.taugrid.internal.grid;

import org.jspecify.annotations.NullMarked;
