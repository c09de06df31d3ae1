/** What a person at the terminal sees, and Ctrl-C. */
@NullMarked
package org.taugrid.cli.internal.console;

import org.jspecify.annotations.NullMarked;
