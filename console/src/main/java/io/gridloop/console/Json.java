package io.gridloop.console;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;

/** The JSON that pages are sent. */
final class Json {
  static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** Rounded to so many significant digits; what is not finite becomes null. */
  static ArrayNode numbers(Collection<Double> values, int digits) {
    ArrayNode array = MAPPER.createArrayNode();
    MathContext precision = new MathContext(digits);
    values.forEach(
        value ->
            array.add(
                Double.isFinite(value)
                    ? Double.valueOf(new BigDecimal(value, precision).doubleValue())
                    : null));
    return array;
  }
}
