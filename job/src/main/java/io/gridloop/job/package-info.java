/**
 * What any long job needs: a terminal, progress, stopping, scratch space and output files. Depends
 * on no other module.
 */
@NullMarked
package io.gridloop.job;

import org.jspecify.annotations.NullMarked;
