/**
 * How Gridloop's records travel: topic names, Confluent's wire format and a registry client. The
 * records themselves are generated into {@code io.gridloop.schemas.avro}. Depends on nothing else
 * in Gridloop.
 */
@NullMarked
package io.gridloop.schemas;

import org.jspecify.annotations.NullMarked;
