/** Short programs that use TauGrid as a library; docs/java.md walks through them. */
@NullMarked
package org.taugrid.examples;

import org.jspecify.annotations.NullMarked;
