/**
 * The commands that measure the controller over many runs: {@code study} and {@code bench}. Of the
 * command line, it depends on {@code common} alone.
 */
@NullMarked
package io.gridloop.cli.studies;

import org.jspecify.annotations.NullMarked;
