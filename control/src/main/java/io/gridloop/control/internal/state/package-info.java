/**
 * The versioned binary format in which every stage stores what it remembers. Internal: it may
 * change in any release.
 */
@NullMarked
package io.gridloop.control.internal.state;

import org.jspecify.annotations.NullMarked;
