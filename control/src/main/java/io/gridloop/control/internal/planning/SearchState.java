package io.gridloop.control.internal.planning;

import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import java.util.Map;
import java.util.TreeMap;

/** How far the coupled law has come with one island. The law changes it as it goes. */
final class SearchState {
  /** The searches, in the order in which each follows when the one before finds no plan. */
  enum Stage {
    ALL,
    ALL_THINLY,
    /** Which violations are beyond reach. */
    OUTLOOK,
    REST,
    REST_THINLY,
    NO_PLAN;

    Stage next() {
      return switch (this) {
        case ALL -> ALL_THINLY;
        case ALL_THINLY -> OUTLOOK;
        case OUTLOOK -> REST;
        case REST -> REST_THINLY;
        case REST_THINLY, NO_PLAN -> NO_PLAN;
      };
    }
  }

  Stage stage = Stage.ALL;

  /** Whether the stage's search came to an end in the last cycle that ran it. */
  boolean finished;

  /** Cycles since the last review, or since a short plan for everything was last followed. */
  int age;

  /** How many cycles the plan takes, or the latest guess. */
  double cycles = 1;

  /** The weighted excess of the last cycle. */
  double totalExcess;

  /** By the id of each limit that is set aside, the excess that will stay. */
  final Map<Integer, Double> remaining = new TreeMap<>();

  WarmStart plan = WarmStart.NONE;
  WarmStart outlook = WarmStart.NONE;
  WarmStart step = WarmStart.NONE;

  void write(StateWriter out) {
    out.putString(stage.name()).putBoolean(finished).putInt(age).putEach(cycles, totalExcess);
    out.putAll(remaining.entrySet(), entry -> out.putInt(entry.getKey()).putEach(entry.getValue()));
    plan.write(out);
    outlook.write(out);
    step.write(out);
  }

  static SearchState read(StateReader in) {
    SearchState state = new SearchState();
    state.stage = Stage.valueOf(in.getString());
    state.finished = in.getBoolean();
    state.age = in.getInt();
    state.cycles = in.getDouble();
    state.totalExcess = in.getDouble();
    in.forEach(() -> state.remaining.put(in.getInt(), in.getDouble()));
    state.plan = WarmStart.read(in);
    state.outlook = WarmStart.read(in);
    state.step = WarmStart.read(in);
    return state;
  }
}
