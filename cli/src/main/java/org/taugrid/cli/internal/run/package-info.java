/** One solve, from a case to its result folder. */
@NullMarked
package org.taugrid.cli.internal.run;

import org.jspecify.annotations.NullMarked;
