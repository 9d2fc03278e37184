/**
 * The two control laws: from an assessment and its levers to a {@link
 * io.gridloop.control.internal.planning.Plan}. They change nothing. Internal: it may change in any
 * release.
 */
@NullMarked
package io.gridloop.control.internal.planning;

import org.jspecify.annotations.NullMarked;
