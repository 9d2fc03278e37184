/**
 * What must hold, a class for each kind of limit, and how near an estimate is to each. Internal: it
 * may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.limits;

import org.jspecify.annotations.NullMarked;
