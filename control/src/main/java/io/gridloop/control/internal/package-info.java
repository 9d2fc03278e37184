/**
 * The stages that a reading passes, a package each: {@code topology} and {@code windows} make a
 * frame, {@code estimation} a state, {@code limits} its assessment, {@code planning} a step for the
 * {@code levers}, and {@code explanation} the verdict. {@code Decider} calls them in that order.
 * Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal;

import org.jspecify.annotations.NullMarked;
