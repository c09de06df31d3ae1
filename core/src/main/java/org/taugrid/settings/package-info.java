/** How a problem is to be solved: keys with their values, and the declarations that give them a meaning. */
@NullMarked
package org.taugrid.settings;

import org.jspecify.annotations.NullMarked;
