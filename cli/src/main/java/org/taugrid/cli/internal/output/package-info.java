/** Result files, and the folder that receives them. */
@NullMarked
package org.taugrid.cli.internal.output;

import org.jspecify.annotations.NullMarked;
