/**
 * The commands that look back at what was recorded: {@code replay}, {@code audit} and {@code
 * rejected}. Of the command line, it depends on {@code common} alone.
 */
@NullMarked
package io.gridloop.cli.history;

import org.jspecify.annotations.NullMarked;
