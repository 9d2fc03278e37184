/** The {@code gridloop} command: the only place that wires the other modules together. */
@NullMarked
package io.gridloop.cli;

import org.jspecify.annotations.NullMarked;
