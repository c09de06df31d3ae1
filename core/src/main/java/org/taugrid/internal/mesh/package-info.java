/** Grids: where their points stand to the boundary, and how they form a tree. */
@NullMarked
package org.taugrid.internal.mesh;

import org.jspecify.annotations.NullMarked;
