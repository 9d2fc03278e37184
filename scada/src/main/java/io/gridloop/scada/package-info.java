/**
 * The plant's dialects, and the records that they become: tags, qualities, times, historians'
 * exports, gateways' messages and models. Depends on the schemas and the grid model, and not on a
 * broker.
 */
@NullMarked
package io.gridloop.scada;

import org.jspecify.annotations.NullMarked;
