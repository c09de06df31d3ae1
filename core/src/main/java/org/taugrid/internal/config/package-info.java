/** What one run was told and what it chose: its settings and its plugins. */
@NullMarked
package org.taugrid.internal.config;

import org.jspecify.annotations.NullMarked;
