/**
 * The {@code gridloop} command: arguments in, one call, a result printed. {@code Main} lists the
 * commands and turns failures into exit codes. Each group of commands has a package below this one,
 * and none of them depends on {@code Main}.
 */
@NullMarked
package io.gridloop.cli;

import org.jspecify.annotations.NullMarked;
