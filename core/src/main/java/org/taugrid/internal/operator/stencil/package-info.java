/** One equation, as stored stencils with tuned kernels. */
@NullMarked
package org.taugrid.internal.operator.stencil;

import org.jspecify.annotations.NullMarked;
