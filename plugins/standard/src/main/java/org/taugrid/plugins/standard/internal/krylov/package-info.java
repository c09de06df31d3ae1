/** The bundled Krylov methods around the cycle. */
@NullMarked
package org.taugrid.plugins.standard.internal.krylov;

import org.jspecify.annotations.NullMarked;
