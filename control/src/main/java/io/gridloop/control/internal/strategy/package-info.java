/**
 * What a cycle's moves are for: a class for each purpose, in the order in which they are asked.
 * Each proposes a plan, and changes nothing. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.strategy;

import org.jspecify.annotations.NullMarked;
