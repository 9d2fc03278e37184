package io.gridloop.scada;

import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.text.Table;
import io.gridloop.job.Text;
import io.gridloop.schemas.avro.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What is likely wrong with a tag map, or missing from it, as far as that shows without data. */
public record TagAdvice(Grid grid, TagMap map) {
  private static final int MAX_NAMED = 10;

  /** A sentence for each kind of doubt that applies. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    remark(
        remarks,
        "Tags that measure the same as another, so that the later sample counts",
        tags(
            tag ->
                tag.quantity().isPresent()
                    && tag.grid().isEmpty()
                    && map.namesOf(tag.element(), tag.quantity().get().name()).size() > 1));
    remark(
        remarks,
        "Voltage tags that look like kV, but have no scale to pu",
        tags(
            tag ->
                tag.quantity().orElse(null) == Quantity.V_PU
                    && tag.scale() == 1
                    && hasWord(tag, "kv")));
    remark(
        remarks,
        "Tags that look like kW or kVAr, but have no scale",
        tags(tag -> tag.scale() == 1 && hasWord(tag, "kw|kvar")));
    remark(
        remarks,
        "Tags whose name and quantity disagree on MW or MVAr",
        tags(
            tag ->
                tag.quantity()
                    .map(
                        quantity ->
                            quantity.name().endsWith("_MW")
                                ? hasWord(tag, "mvar")
                                : quantity.name().endsWith("_MVAR") && hasWord(tag, "mw"))
                    .orElse(false)));
    remark(
        remarks,
        "Positions without states, which are then told from the data",
        tags(tag -> tag.isPosition() && tag.states().isEmpty()));
    remark(
        remarks,
        "Rated branches with one metered end and no metered load beside it, where a wrong tag is"
            + " hard to find",
        IntStream.range(0, grid.branches().size())
            .filter(this::lacksWitness)
            .mapToObj(b -> grid.branches().get(b).id()));
    List<Device> offered =
        grid.devices().all().stream().filter(device -> device.terms().controllable()).toList();
    remark(
        remarks,
        "Offered devices without a position tag, or batteries without stored_mwh, which are not"
            + " moved",
        offered.stream()
            .filter(
                device ->
                    !has(device.id(), Quantity.POSITION)
                        || (device.kind() == Device.Kind.BATTERY
                            && !has(device.id(), Quantity.STORED_MWH)))
            .map(Device::id));
    if (!map.outputs().isEmpty()) {
      Set<String> written =
          map.outputs().stream()
              .filter(
                  output ->
                      output.kind() == TagMap.Output.Kind.SET_P_MW
                          || output.kind() == TagMap.Output.Kind.SET_POSITION)
              .map(output -> output.tag().element())
              .collect(Collectors.toSet());
      remark(
          remarks,
          "Controllable units without a set_p_mw tag, which should be withdrawn",
          IntStream.range(0, grid.generators().size())
              .filter(grid::isControlled)
              .mapToObj(g -> grid.generators().get(g).id())
              .filter(id -> !written.contains(id)));
      remark(
          remarks,
          "Offered devices without a set_position tag, which should be withdrawn",
          offered.stream().map(Device::id).filter(id -> !written.contains(id)));
    }
    return remarks;
  }

  private boolean lacksWitness(int b) {
    String id = grid.branches().get(b).id();
    return grid.isLive(b)
        && grid.branches().get(b).rating().isLimited()
        && has(id, Quantity.P_FROM_MW) != has(id, Quantity.P_TO_MW)
        && IntStream.of(2 * b, 2 * b + 1)
            .mapToObj(end -> grid.buses().get(grid.busOfEnd(end)))
            .allMatch(bus -> bus.hasLoad() && !has(bus.id(), Quantity.P_MW));
  }

  private boolean has(String element, Quantity quantity) {
    return !map.namesOf(element, quantity.name()).isEmpty();
  }

  private static boolean hasWord(TagMap.Tag tag, String words) {
    return Table.key(tag.name()).matches(".*(^|_)(" + words + ")");
  }

  private Stream<String> tags(Predicate<TagMap.Tag> wanted) {
    return map.tags().stream().filter(wanted).map(TagMap.Tag::name);
  }

  private static void remark(List<String> remarks, String title, Stream<String> names) {
    List<String> all = names.toList();
    if (!all.isEmpty()) {
      remarks.add(title + ": " + Text.some(all, MAX_NAMED));
    }
  }
}
