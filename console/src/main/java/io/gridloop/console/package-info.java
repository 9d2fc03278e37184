/**
 * What people read: decisions in words, the live console, and reports. It knows the grid through
 * records only. Depends on the schemas.
 */
@NullMarked
package io.gridloop.console;

import org.jspecify.annotations.NullMarked;
