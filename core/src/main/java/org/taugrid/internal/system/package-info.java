/** The levels of a system of equations: linearization, collective relaxation and FAS transfers. */
@NullMarked
package org.taugrid.internal.system;

import org.jspecify.annotations.NullMarked;
