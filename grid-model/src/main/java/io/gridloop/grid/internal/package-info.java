/**
 * Numerics that the power flow and the controller share, and rules that the file readers share.
 * Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.grid.internal;

import org.jspecify.annotations.NullMarked;
