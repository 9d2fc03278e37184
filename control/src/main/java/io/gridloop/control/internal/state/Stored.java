package io.gridloop.control.internal.state;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field, or all fields of a class, as part of a controller's stored state. A record's
 * components need no mark. A class that is stored in a collection needs a constructor without
 * parameters.
 *
 * <p>Adding, removing or renaming such a field makes a new version of the format; see {@link
 * ReleasedLayouts}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.TYPE})
public @interface Stored {}
