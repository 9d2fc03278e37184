/**
 * How units follow their set-points: the lead that a trailing one gets, and the rest that a stuck
 * one does. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.following;

import org.jspecify.annotations.NullMarked;
