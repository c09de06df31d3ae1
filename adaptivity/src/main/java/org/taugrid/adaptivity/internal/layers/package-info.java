/** Finding thin layers, and laying rotated patches along them. */
@NullMarked
package org.taugrid.adaptivity.internal.layers;

import org.jspecify.annotations.NullMarked;
