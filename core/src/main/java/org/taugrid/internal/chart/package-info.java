/** Body-fitted domains: the map from a box, and problems and solutions carried through it. */
@NullMarked
package org.taugrid.internal.chart;

import org.jspecify.annotations.NullMarked;
