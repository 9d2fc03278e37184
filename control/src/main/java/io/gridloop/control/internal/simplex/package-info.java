/**
 * A dual simplex solver that counts its work and can start from a stored basis. It knows nothing of
 * grids. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.simplex;

import org.jspecify.annotations.NullMarked;
