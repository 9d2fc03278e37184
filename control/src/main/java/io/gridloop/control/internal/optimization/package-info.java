/**
 * What the linear programs of the coupled law are made of: a linearized island, a goal, the rows of
 * its limits, and the choice of whole steps. It knows nothing of what a step is for. Internal: it
 * may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.optimization;

import org.jspecify.annotations.NullMarked;
