/**
 * What has really been sent, which levers follow it, and what is owed back. It is the only place
 * where a plan leaves a trace. Internal: it may change in any release.
 */
@NullMarked
package io.gridloop.control.internal.commit;

import org.jspecify.annotations.NullMarked;
