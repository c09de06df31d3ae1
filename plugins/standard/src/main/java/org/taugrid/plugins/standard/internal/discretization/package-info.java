/** The bundled discretizations of scalar problems. */
@NullMarked
package org.taugrid.plugins.standard.internal.discretization;

import org.jspecify.annotations.NullMarked;
