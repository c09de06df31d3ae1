/** The self-contained HTML reports; their scripts and styles are resources of this package. */
@NullMarked
package org.taugrid.cli.internal.report;

import org.jspecify.annotations.NullMarked;
