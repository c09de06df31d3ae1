/** The quantity of interest: its error, and its adjoint. */
@NullMarked
package org.taugrid.adaptivity.internal.estimate;

import org.jspecify.annotations.NullMarked;
