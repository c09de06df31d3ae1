/** From τ to the error that a point added to each block would remove. */
@NullMarked
package org.taugrid.adaptivity.internal.indicator;

import org.jspecify.annotations.NullMarked;
