/** Text as people type and paste it: keys, lists, numbers, and the nearest valid name for a slip. */
@NullMarked
package org.taugrid.internal.text;

import org.jspecify.annotations.NullMarked;
