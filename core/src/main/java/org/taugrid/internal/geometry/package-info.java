/** The domain and its boundary conditions as seen from a frame or through a map. */
@NullMarked
package org.taugrid.internal.geometry;

import org.jspecify.annotations.NullMarked;
