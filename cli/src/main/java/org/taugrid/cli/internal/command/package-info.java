/** The subcommands. To add one, write a picocli command and list it in {@code Taugrid}. */
@NullMarked
package org.taugrid.cli.internal.command;

import org.jspecify.annotations.NullMarked;
