package io.gridloop.cli.common;

/**
 * Lets a command start Gridloop again in a child process, without depending on the entry point.
 *
 * @param mainClass the class whose {@code main} the child runs
 */
public record Program(Class<?> mainClass) {}
