/** Remembers where levers belong, and tells dispatch what it must not undo. */
@NullMarked
package io.gridloop.control.internal.restoring;

import org.jspecify.annotations.NullMarked;
