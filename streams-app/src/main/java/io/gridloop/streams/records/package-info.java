/**
 * The records on the topics. Avro is mapped to and from the control module's types here and nowhere
 * else.
 */
@NullMarked
package io.gridloop.streams.records;

import org.jspecify.annotations.NullMarked;
