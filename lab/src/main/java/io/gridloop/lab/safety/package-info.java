/** The safety campaign: seeded combinations of faults, each judged by the true state. */
@NullMarked
package io.gridloop.lab.safety;

import org.jspecify.annotations.NullMarked;
