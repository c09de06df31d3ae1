/** λ-FMG (Guide §9.5, §9.6): solve, estimate, mark, refine. */
@NullMarked
package org.taugrid.adaptivity.internal.loop;

import org.jspecify.annotations.NullMarked;
