/** What can be moved, a class for each kind of lever. Internal: it may change in any release. */
@NullMarked
package io.gridloop.control.internal.levers;

import org.jspecify.annotations.NullMarked;
