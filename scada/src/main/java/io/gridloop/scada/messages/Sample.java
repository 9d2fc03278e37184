package io.gridloop.scada.messages;

import java.util.Map;
import java.util.Optional;

/**
 * One value of a tag, as it was written.
 *
 * @param text the value, or a digital state's name; empty if there is none
 * @param number NaN unless the value is a number
 * @param qualities each judgement of the value, by the key of its field
 */
public record Sample(
    String tag, String time, Optional<String> text, double number, Map<String, String> qualities) {}
