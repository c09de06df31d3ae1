/** From settings to a solution: what is chosen, full multigrid, when to stop, and what is reported. */
@NullMarked
package org.taugrid.internal.solve;

import org.jspecify.annotations.NullMarked;
