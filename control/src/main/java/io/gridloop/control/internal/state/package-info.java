/**
 * The versioned binary format of what the stages remember. It is derived from their records and
 * {@link io.gridloop.control.internal.state.Stored} fields. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.state;

import org.jspecify.annotations.NullMarked;
