/** The entry point of the {@code taugrid} command. */
@NullMarked
package org.taugrid.cli;

import org.jspecify.annotations.NullMarked;
