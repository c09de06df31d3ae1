/** Tools for the author of a plugin: what a cycle should do in the interior, and which of its parts holds it back. */
@NullMarked
package org.taugrid.internal.analysis;

import org.jspecify.annotations.NullMarked;
