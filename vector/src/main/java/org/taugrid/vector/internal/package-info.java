/** The engine's inner loops in the Vector API. */
@NullMarked
package org.taugrid.vector.internal;

import org.jspecify.annotations.NullMarked;
