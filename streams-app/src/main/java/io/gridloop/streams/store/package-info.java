/** One grid's running controller, and its layout in the state store. */
@NullMarked
package io.gridloop.streams.store;

import org.jspecify.annotations.NullMarked;
