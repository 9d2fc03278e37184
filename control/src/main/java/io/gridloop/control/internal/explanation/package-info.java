/**
 * Why the controller acts or holds, as a cycle's verdict. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.explanation;

import org.jspecify.annotations.NullMarked;
