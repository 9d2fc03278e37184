package io.gridloop.grid.cases.iidm;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.powsybl.iidm.network.CurrentLimits;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.LoadingLimits;
import com.powsybl.iidm.network.OperationalLimitsGroup;
import io.gridloop.grid.Rating;
import io.gridloop.grid.Spelling;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.internal.InputLimits;
import io.gridloop.grid.text.Table;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Picks each branch's rating from its sets of limits: the set that the user names, or else the one
 * that the file has selected, or else the tightest.
 */
final class IidmRatings {
  /** Where CGMES import keeps the sets' names, as JSON by their ids. */
  private static final String NAMES = "CGMES.OperationalLimitSet_identifiers";

  private static final ObjectMapper JSON = new ObjectMapper();

  /** One side's sets, and that side's nominal voltage. */
  record Side(
      Collection<OperationalLimitsGroup> sets,
      Optional<OperationalLimitsGroup> selected,
      double kv) {}

  private final Draft draft;
  private final Set<String> seen = new TreeSet<>();
  private boolean found;

  IidmRatings(Draft draft) {
    this.draft = draft;
  }

  /** The tightest permanent limit of any side, with that side's temporary limits. */
  Rating of(Identifiable<?> owner, double fromKv, Side... sides) {
    return Arrays.stream(sides)
        .flatMap(
            side ->
                choose(owner, side)
                    .flatMap(
                        set ->
                            Stream.<LoadingLimits>concat(
                                set.getCurrentLimits().stream(),
                                set.getApparentPowerLimits().stream()))
                    .filter(
                        limits ->
                            limits.getPermanentLimit() > 0 && limits.getPermanentLimit() < 1e9)
                    .map(limits -> convert(limits, side.kv() / fromKv)))
        .min(
            Comparator.comparingDouble(
                rating ->
                    rating.limit()
                        * (rating.unit() == Rating.Unit.MVA ? 1 : Math.sqrt(3) * fromKv / 1000)))
        .orElse(Rating.NONE);
  }

  private Stream<OperationalLimitsGroup> choose(Identifiable<?> owner, Side side) {
    side.sets().forEach(set -> seen.add(name(owner, set)));
    if (side.sets().stream().anyMatch(set -> set.getActivePowerLimits().isPresent())) {
      draft.tally("limits on active power alone are not used", owner.getId());
    }
    List<OperationalLimitsGroup> named =
        side.sets().stream()
            .filter(
                set -> draft.limitSet().filter(wanted -> isCalled(owner, set, wanted)).isPresent())
            .toList();
    found |= !named.isEmpty();
    if (named.isEmpty() && side.sets().size() > 1) {
      draft.tally(
          "of several limit sets, the "
              + (side.selected().isPresent() ? "one that the file selects" : "tightest")
              + " holds; a limit set chooses among them",
          owner.getId());
    }
    return !named.isEmpty()
        ? named.stream()
        : side.selected().isPresent() ? side.selected().stream() : side.sets().stream();
  }

  /** Names such as "Line 7 summer" differ from branch to branch, so one word of a name will do. */
  private static boolean isCalled(
      Identifiable<?> owner, OperationalLimitsGroup set, String wanted) {
    return set.getId().equalsIgnoreCase(wanted)
        || ("_" + Table.key(name(owner, set)) + "_").contains("_" + Table.key(wanted) + "_");
  }

  private static String name(Identifiable<?> owner, OperationalLimitsGroup set) {
    try {
      return JSON.readTree(owner.getProperty(NAMES, "{}")).path(set.getId()).asText(set.getId());
    } catch (JsonProcessingException e) {
      return set.getId();
    }
  }

  /** Call after the last branch. */
  void requireChosenSet() {
    if (draft.limitSet().isPresent() && !found) {
      throw Spelling.unknown("limit set", draft.limitSet().get(), seen);
    }
  }

  private static Rating convert(LoadingLimits limits, double kvRatio) {
    double scale = limits instanceof CurrentLimits ? kvRatio : 1;
    double permanent = scale * limits.getPermanentLimit();
    return new Rating(
        permanent,
        limits instanceof CurrentLimits ? Rating.Unit.AMPERE : Rating.Unit.MVA,
        limits.getTemporaryLimits().stream()
            .map(
                limit ->
                    new Rating.Temporary(
                        scale * Math.min(limit.getValue(), 1e12), limit.getAcceptableDuration()))
            .filter(step -> step.limit() > permanent)
            .limit(InputLimits.MAX_TEMPORARY_RATINGS)
            .toList());
  }
}
