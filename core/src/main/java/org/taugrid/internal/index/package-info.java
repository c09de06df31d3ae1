/** Lattices and sets of their points. No problem lives here. */
@NullMarked
package org.taugrid.internal.index;

import org.jspecify.annotations.NullMarked;
