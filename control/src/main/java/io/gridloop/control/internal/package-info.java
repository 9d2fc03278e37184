/**
 * The stages that a reading passes, a package each. {@code Pipeline} calls them in order. Internal:
 * it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal;

import org.jspecify.annotations.NullMarked;
