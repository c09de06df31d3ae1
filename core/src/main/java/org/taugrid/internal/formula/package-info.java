/** Formulas: parsed to a graph of shared operations, then run at a point or a row at a time. */
@NullMarked
package org.taugrid.internal.formula;

import org.jspecify.annotations.NullMarked;
