/** Everything in one process, with the console in front. */
@NullMarked
package io.gridloop.lab.demo;

import org.jspecify.annotations.NullMarked;
