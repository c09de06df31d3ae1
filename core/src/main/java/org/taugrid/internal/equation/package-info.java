/** The discrete equations of one grid: how they are assembled, stored, evaluated and solved directly. */
@NullMarked
package org.taugrid.internal.equation;

import org.jspecify.annotations.NullMarked;
