/** The files that TauGrid reads: case files and Matrix Market. */
@NullMarked
package org.taugrid.cases;

import org.jspecify.annotations.NullMarked;
