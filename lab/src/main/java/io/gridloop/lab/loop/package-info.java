/**
 * Closes the loop between a simulated plant and a controller: in one thread, over Kafka, or across
 * processes.
 */
@NullMarked
package io.gridloop.lab.loop;

import org.jspecify.annotations.NullMarked;
