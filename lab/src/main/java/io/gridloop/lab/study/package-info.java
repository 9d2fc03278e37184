/** Many runs at once: the paper's studies, and single outages. */
@NullMarked
package io.gridloop.lab.study;

import org.jspecify.annotations.NullMarked;
