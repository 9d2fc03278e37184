package io.gridloop.lab.safety;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.lab.loop.Runs;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * Draws, judges and shrinks runs. Each thread works in a folder of its own under {@code scratch}.
 */
record Campaign(Map<String, Grid> named, Settings settings, Path scratch) {
  Recipe draw(long seed) {
    return Draw.of(seed, named, folder());
  }

  Judgement judge(Recipe recipe) {
    return Judgement.of(Runs.read(recipe.write(folder(), "")), settings);
  }

  private Path folder() {
    return scratch.resolve(Thread.currentThread().getName());
  }

  /**
   * Leaves out each part without which a run still breaks the same rule, and ends it soon after it
   * does.
   */
  Map.Entry<Recipe, Finding> shrink(Recipe whole, Finding found) {
    Map.Entry<Recipe, Finding> least = Map.entry(whole, found);
    for (int before = Integer.MAX_VALUE; least.getKey().parts().size() < before; ) {
      before = least.getKey().parts().size();
      for (Recipe.Part part : least.getKey().parts()) {
        least = failing(least.getKey().without(part), found).orElse(least);
      }
    }
    int endS = least.getValue().atS() + 4;
    return endS < whole.durationS()
        ? failing(least.getKey().lasting(endS), found).orElse(least)
        : least;
  }

  private Optional<Map.Entry<Recipe, Finding>> failing(Recipe recipe, Finding found) {
    try {
      return judge(recipe).failures().stream()
          .filter(each -> each.rule() == found.rule())
          .findFirst()
          .map(each -> Map.entry(recipe, each));
    } catch (InputException e) {
      // A run cannot end before its last event.
      return Optional.empty();
    }
  }
}
