/** The controller's Streams topology, and the processor that runs the grids of a partition. */
@NullMarked
package io.gridloop.streams.processing;

import org.jspecify.annotations.NullMarked;
