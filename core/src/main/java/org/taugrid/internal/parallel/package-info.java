/** Threads, arranged so that their number never changes a result. */
@NullMarked
package org.taugrid.internal.parallel;

import org.jspecify.annotations.NullMarked;
