/** The Full Approximation Scheme (Guide ch. 8), for any operator. */
@NullMarked
package org.taugrid.internal.multigrid;

import org.jspecify.annotations.NullMarked;
