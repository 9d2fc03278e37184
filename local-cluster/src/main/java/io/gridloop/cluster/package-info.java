/**
 * A real Kafka broker and a registry that speaks Confluent's protocol, inside this process. For
 * demos and tests, not for production. Depends on nothing else in Gridloop.
 */
@NullMarked
package io.gridloop.cluster;

import org.jspecify.annotations.NullMarked;
