/** The grids, equations and solution of a planned tree. */
@NullMarked
package org.taugrid.adaptivity.internal.build;

import org.jspecify.annotations.NullMarked;
