/** The bundled relaxation schemes. */
@NullMarked
package org.taugrid.plugins.standard.internal.smoother;

import org.jspecify.annotations.NullMarked;
