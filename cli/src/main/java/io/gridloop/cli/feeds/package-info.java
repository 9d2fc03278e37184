/**
 * The commands that connect a plant's tags to the topics: {@code ingest} and {@code opcua}. Of the
 * command line, it depends on {@code common} alone.
 */
@NullMarked
package io.gridloop.cli.feeds;

import org.jspecify.annotations.NullMarked;
