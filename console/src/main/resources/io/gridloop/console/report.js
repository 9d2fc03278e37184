"use strict";

{
  /** @type {ChartData[][]} */
  const groups = JSON.parse(byId("chart-data").textContent ?? "[]");
  document.querySelectorAll(".charts").forEach((parent, i) => {
    // All figures take their places first, so that each is drawn at its final width.
    const views = groups[i].map(() => new ChartView(parent));
    views.forEach((view, j) => view.show(groups[i][j]));
  });
}
