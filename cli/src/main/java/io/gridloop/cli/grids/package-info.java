/**
 * The commands that check, solve or screen a case, and that publish or change a grid: {@code grid},
 * {@code powerflow} and {@code screen}. Of the command line, it depends on {@code common} alone.
 */
@NullMarked
package io.gridloop.cli.grids;

import org.jspecify.annotations.NullMarked;
