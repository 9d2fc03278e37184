/**
 * From a frame to what is believed: the topology that the readings show, and the flows and voltages
 * that follow. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.estimation;

import org.jspecify.annotations.NullMarked;
