/**
 * Talking to a cluster: its connection, its topics, readers, and the life of a Streams instance.
 */
@NullMarked
package io.gridloop.streams.client;

import org.jspecify.annotations.NullMarked;
