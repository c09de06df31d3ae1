/** Features of the data that a coarse grid would step over. */
@NullMarked
package org.taugrid.adaptivity.internal.scan;

import org.jspecify.annotations.NullMarked;
