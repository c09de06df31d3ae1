/** Every combination of a case's {@code sweep.*} keys: planning, running, resuming and comparing. */
@NullMarked
package org.taugrid.cli.internal.sweep;

import org.jspecify.annotations.NullMarked;
