/** The {@code gridloop} command: arguments in, one call, a result printed. */
@NullMarked
package io.gridloop.cli;

import org.jspecify.annotations.NullMarked;
