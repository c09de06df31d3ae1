/** Plugins that are built outside TauGrid, from its published artifacts alone. */
@NullMarked
package com.example.multigrid;

import org.jspecify.annotations.NullMarked;
