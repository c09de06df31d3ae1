/** The composition of a run, and full multigrid (Guide ch. 7). */
@NullMarked
package org.taugrid.internal.solve;

import org.jspecify.annotations.NullMarked;
