/** Screens the outages that could come next, and says whether each could be corrected in time. */
@NullMarked
package io.gridloop.control.internal.security;

import org.jspecify.annotations.NullMarked;
