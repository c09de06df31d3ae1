/** What is to be solved: domain, equation and boundary conditions, with no word of grids or solvers. */
@NullMarked
package org.taugrid.problem;

import org.jspecify.annotations.NullMarked;
