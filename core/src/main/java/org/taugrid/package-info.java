/** The way in from Java: {@link org.taugrid.TauGrid}. */
@NullMarked
package org.taugrid;

import org.jspecify.annotations.NullMarked;
