/**
 * The commands that set up and run a live deployment: {@code controller}, {@code console}, {@code
 * cluster} and {@code schemas}. Of the command line, it depends on {@code common} alone.
 */
@NullMarked
package io.gridloop.cli.services;

import org.jspecify.annotations.NullMarked;
