/** Tag samples in JSON, as gateways and web services write them. */
@NullMarked
package io.gridloop.scada.messages;

import org.jspecify.annotations.NullMarked;
