/**
 * The robust state estimate: a weighted least-squares fit of all readings, and the search for those
 * that it must leave out or put right. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.fit;

import org.jspecify.annotations.NullMarked;
