/** Steady incompressible flow in 2D, with the Cartesian velocity and the pressure at every grid point. */
@NullMarked
package org.taugrid.plugins.flow.internal;

import org.jspecify.annotations.NullMarked;
