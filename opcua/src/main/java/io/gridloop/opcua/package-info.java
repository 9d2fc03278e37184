/** The bridge between a plant's OPC UA server and the topics, by Eclipse Milo. */
@NullMarked
package io.gridloop.opcua;

import org.jspecify.annotations.NullMarked;
