/** The way to the vector loops, which are in a module of their own and may be absent. */
@NullMarked
package org.taugrid.internal.simd;

import org.jspecify.annotations.NullMarked;
