/** What {@code auto} picks for a problem, and the memory that it takes. */
@NullMarked
package org.taugrid.internal.strategy;

import org.jspecify.annotations.NullMarked;
