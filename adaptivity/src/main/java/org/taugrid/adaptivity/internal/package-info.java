/**
 * λ-FMG (Guide §9.5–9.6): solve, measure what refining would gain where, lower the exchange rate λ, refine wherever the
 * gain beats it, and solve again. {@link org.taugrid.adaptivity.internal.LambdaFmg} is the loop.
 */
@NullMarked
package org.taugrid.adaptivity.internal;

import org.jspecify.annotations.NullMarked;
