/** The sequence of λ, and its end. */
@NullMarked
package org.taugrid.adaptivity.internal.schedule;

import org.jspecify.annotations.NullMarked;
