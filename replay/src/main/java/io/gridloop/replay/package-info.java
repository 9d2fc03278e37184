/**
 * Leads and works a replay of history, from a historian's files or from the live topics. Depends on
 * streams-app and scada, and on the console for its report.
 */
@NullMarked
package io.gridloop.replay;

import org.jspecify.annotations.NullMarked;
