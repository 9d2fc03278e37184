/**
 * Linear models of the grid at an estimate: what a step would do, and what AGC and steps on their
 * way will do. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.sensitivity;

import org.jspecify.annotations.NullMarked;
