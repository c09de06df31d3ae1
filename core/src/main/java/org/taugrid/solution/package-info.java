/** What a solve gives back, and how it is watched on the way. */
@NullMarked
package org.taugrid.solution;

import org.jspecify.annotations.NullMarked;
