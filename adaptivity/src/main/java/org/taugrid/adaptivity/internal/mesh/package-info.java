/** From tagged blocks to a properly nested tree of patches. */
@NullMarked
package org.taugrid.adaptivity.internal.mesh;

import org.jspecify.annotations.NullMarked;
