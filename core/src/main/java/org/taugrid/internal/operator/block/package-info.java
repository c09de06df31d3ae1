/** A system of equations, evaluated by its plugin and relaxed in blocks. */
@NullMarked
package org.taugrid.internal.operator.block;

import org.jspecify.annotations.NullMarked;
