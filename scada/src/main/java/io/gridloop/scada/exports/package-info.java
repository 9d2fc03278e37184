/** A historian's exports: their formats and layouts, and their values put in time order. */
@NullMarked
package io.gridloop.scada.exports;

import org.jspecify.annotations.NullMarked;
