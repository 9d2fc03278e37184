/**
 * The guard, which every step passes, and which alone lets a grid be called secure. It knows
 * nothing of why a step is wanted. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.guard;

import org.jspecify.annotations.NullMarked;
