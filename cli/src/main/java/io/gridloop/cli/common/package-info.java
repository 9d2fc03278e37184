/**
 * What several groups of commands share: their options, the settings file, and the checks of a
 * flag's value. Depends on no command.
 */
@NullMarked
package io.gridloop.cli.common;

import org.jspecify.annotations.NullMarked;
