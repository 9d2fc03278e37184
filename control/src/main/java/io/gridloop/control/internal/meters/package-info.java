/**
 * What the readings say about their meters and the model, without a solve: noise, resolution,
 * reactances, and the meters that are already known to be wrong. Internal: it may change in any
 * release.
 */
@NullMarked
package io.gridloop.control.internal.meters;

import org.jspecify.annotations.NullMarked;
