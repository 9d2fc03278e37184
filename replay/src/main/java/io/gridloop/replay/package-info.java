/** Runs history through the controller, on one machine or many. */
@NullMarked
package io.gridloop.replay;

import org.jspecify.annotations.NullMarked;
