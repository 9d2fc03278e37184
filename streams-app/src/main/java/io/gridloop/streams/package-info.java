/**
 * The controller as a Kafka Streams application: its topology, stores, metrics and audit. Avro
 * records are mapped to and from the control module here and nowhere else. Depends on the schemas,
 * the grid model and control.
 */
@NullMarked
package io.gridloop.streams;

import org.jspecify.annotations.NullMarked;
