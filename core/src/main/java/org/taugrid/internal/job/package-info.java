/** A problem with its settings, plugins and threads. */
@NullMarked
package org.taugrid.internal.job;

import org.jspecify.annotations.NullMarked;
