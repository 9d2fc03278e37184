package io.gridloop.lab.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Terminal;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.DeviceSetPoint;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.schemas.avro.Switching;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.Link;
import java.io.BufferedReader;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the plant in real time behind another program, which puts it on any protocol. Each scan is a
 * line of JSON on the output, and each line of the input is a command. The run ends with the input.
 *
 * <pre>
 *   out  {"time": 1772445600000, "readings": [{"element": "bus-1", "quantity": "v_pu", "value": 1.02}]}
 *   in   {"sequence": 7, "expiresAt": 1772445608000, "setPoints": [{"generator": "gen-2", "pMw": 188}]}
 * </pre>
 *
 * A command may also have {@code "deviceSetPoints": [{"device": "cap", "position": 2}]}.
 */
public final class PipeLink implements Link {
  private final Terminal terminal;
  private final Queue<String> lines = new ConcurrentLinkedQueue<>();
  private final Map<String, Boolean> inService = new LinkedHashMap<>();

  public PipeLink(Grid grid, InputStream commands, Terminal terminal) {
    this.terminal = terminal;
    Stream.<Element>concat(grid.branches().stream(), grid.generators().stream())
        .forEach(element -> inService.put(element.id(), element.inService()));
    Thread reader =
        new Thread(
            () -> {
              try {
                new BufferedReader(new InputStreamReader(commands, UTF_8))
                    .lines()
                    .forEach(lines::add);
              } finally {
                terminal.stop().request();
              }
            },
            "pipe");
    reader.setDaemon(true);
    reader.start();
  }

  @Override
  public Replies exchange(
      Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
    terminal.stop().await(Duration.between(Instant.now(), now));
    for (TopologyChange change : changes) {
      if (change.getChange() instanceof Switching switching) {
        inService.put(switching.getElement(), switching.getInService());
      }
    }
    if (!measurements.isEmpty()) {
      ObjectNode scan = OutputFiles.JSON.createObjectNode().put("time", now.toEpochMilli());
      ArrayNode readings = scan.putArray("readings");
      Stream.concat(
              inService.entrySet().stream()
                  .map(
                      status ->
                          new Reading(
                              status.getKey(),
                              Quantity.IN_SERVICE,
                              status.getValue() ? 1.0 : 0.0,
                              now,
                              Quality.GOOD)),
              measurements.stream().flatMap(record -> record.getReadings().stream()))
          .forEach(
              reading ->
                  readings
                      .addObject()
                      .put("element", reading.getElement())
                      .put("quantity", Table.key(reading.getQuantity().name()))
                      .put("value", reading.getValue()));
      terminal.out().println(scan);
    }
    terminal.stop().await(Duration.between(Instant.now(), now.plusMillis(950)));
    List<AgcCommand> commands = new ArrayList<>();
    for (String line = lines.poll(); line != null; line = lines.poll()) {
      commands.add(command(line, now));
    }
    return new Replies(commands, List.of());
  }

  private static AgcCommand command(String line, Instant now) {
    try {
      JsonNode json = OutputFiles.JSON.readTree(line);
      return new AgcCommand(
          json.required("sequence").asLong(),
          now,
          Instant.ofEpochMilli(json.required("expiresAt").asLong()),
          json.required("setPoints")
              .valueStream()
              .map(
                  unit ->
                      new SetPoint(
                          unit.required("generator").asText(),
                          number(unit.path("pMw")),
                          number(unit.path("vTargetPu"))))
              .toList(),
          AvroSerde.FORMAT_VERSION,
          json.path("deviceSetPoints")
              .valueStream()
              .map(
                  device ->
                      new DeviceSetPoint(
                          device.required("device").asText(),
                          device.required("position").asDouble()))
              .toList());
    } catch (JsonProcessingException | IllegalArgumentException e) {
      throw new InputException(
          "a line of the input is no command; expected JSON with sequence, expiresAt and"
              + " setPoints");
    }
  }

  private static @Nullable Double number(JsonNode node) {
    return node.isNumber() ? node.asDouble() : null;
  }
}
