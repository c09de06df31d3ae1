/**
 * The plugin interfaces.
 *
 * <p>To add a plugin, implement one of the subtypes of {@link org.taugrid.spi.Plugin} in a public class with a public
 * constructor that takes nothing, and name the class in {@code META-INF/services/org.taugrid.spi.Plugin}.
 *
 * <p>The other interfaces here are implemented by the engine alone and may gain methods. Axes are numbered 0, 1, 2 for
 * x, y, z; in 2D every offset along z is 0.
 */
@NullMarked
package org.taugrid.spi;

import org.jspecify.annotations.NullMarked;
