/** The bundled restrictions and prolongations. */
@NullMarked
package org.taugrid.plugins.standard.internal.transfer;

import org.jspecify.annotations.NullMarked;
