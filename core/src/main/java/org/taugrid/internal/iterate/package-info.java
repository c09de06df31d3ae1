/** Cycling until there is a reason to stop. */
@NullMarked
package org.taugrid.internal.iterate;

import org.jspecify.annotations.NullMarked;
