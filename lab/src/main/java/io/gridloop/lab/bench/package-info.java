/** Benchmarks, each a ratio to a peer that is timed in the same run. */
@NullMarked
package io.gridloop.lab.bench;

import org.jspecify.annotations.NullMarked;
