/** Carrying values from one grid to another. */
@NullMarked
package org.taugrid.internal.transfer;

import org.jspecify.annotations.NullMarked;
