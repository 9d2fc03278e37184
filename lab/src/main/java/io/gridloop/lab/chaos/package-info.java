/** Faults in the data, and drills that kill real processes. */
@NullMarked
package io.gridloop.lab.chaos;

import org.jspecify.annotations.NullMarked;
