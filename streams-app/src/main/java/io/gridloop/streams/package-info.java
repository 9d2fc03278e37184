/**
 * The Kafka Streams applications, which are the controller and ingest, and the audit that
 * recomputes decisions. Depends on the schemas, the grid model, control and scada.
 */
@NullMarked
package io.gridloop.streams;

import org.jspecify.annotations.NullMarked;
