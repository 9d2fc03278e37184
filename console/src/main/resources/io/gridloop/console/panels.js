"use strict";

/** @type {Record<string, [mark: string, tone: string, urgency: number]>} */
const STATES = {
  "beyond reach": ["■", "alarm", 0],
  correcting: ["▲", "caution", 1],
  holding: ["‖", "alarm", 0],
  stale: ["?", "caution", 2],
  secure: ["✓", "", 3],
};

/** @param {string} state */
function badge(state) {
  const [mark, tone] = STATES[state] ?? STATES.stale;
  return make("span", `badge ${tone}`, `${mark} ${state}`);
}

/** @type {WeakMap<Element, string>} */
const shownFor = new WeakMap();

/**
 * Rebuilds a list only when its data changes, so that focus and scrolling survive.
 * @param {string} id
 * @param {unknown} data
 * @param {() => Node[]} build
 */
function fill(id, data, build) {
  const key = JSON.stringify([data]);
  if (shownFor.get(byId(id)) === key) return;
  shownFor.set(byId(id), key);
  byId(id).replaceChildren(...build());
}

/** @param {Summary[]} grids */
function showOverview(grids) {
  /** @param {Summary} grid */
  const urgency = (grid) => (STATES[grid.state] ?? STATES.stale)[2];
  const rows = grids.map(({ time, ...rest }) => rest).sort((a, b) => urgency(a) - urgency(b));
  byId("no-grids").hidden = grids.length > 0;
  fill("grids", rows, () =>
    rows.map((grid) => {
      const link = Object.assign(make("a", "", grid.id), {
        href: `#grid=${encodeURIComponent(grid.id)}`,
      });
      const cells = [link, badge(grid.state), grid.mode, grid.violations, grid.clear, grid.buses, grid.detail];
      return make(
        "tr",
        "",
        ...cells.map((cell) => (typeof cell === "number" ? make("td", "number", String(cell)) : make("td", "", cell))),
      );
    }),
  );
}

/** @param {Summary | undefined} grid */
function showHeader(grid) {
  document.title = grid ? `${grid.id}: ${grid.state}` : "Gridloop";
  byId("title").textContent = grid?.id ?? "All grids";
  fill("state", grid?.state, () => (grid ? [badge(grid.state)] : []));
  byId("mode").textContent = grid?.mode ?? "";
  byId("detail").textContent = grid?.detail ?? "";
  byId("time").textContent = grid?.time ? `${grid.time.slice(0, 19).replace("T", " ")} UTC` : "";
}

/** @type {(items: Node[], otherwise: string) => Node[]} */
function or(items, otherwise) {
  return items.length > 0 ? items : [make("li", "quiet", otherwise)];
}

/**
 * @param {GridState} state
 * @param {Diagram} diagram
 * @param {(id: string) => void} select
 */
function showPanels({ decision, clear, rejects, state, mode }, diagram, select) {
  /** @param {string} id */
  const link = (id) => make("span", "", ...named(diagram, id, () => select(id)));
  const { violations = [], moves = [], restraints = [], flags = [], gaps = [], moreMoves = 0 } = decision ?? {};

  byId("clear").textContent = clear
    ? `${mode.startsWith("closed") ? "clear" : "could clear"} in about ${clear}`
    : state === "beyond reach"
      ? "the levers cannot end them"
      : "";
  fill("violations", [violations, state], () =>
    or(
      violations.map(({ element, text, alarm }) =>
        make("li", "alarm", "● ", link(element), text, alarm ? make("strong", "", " — will outlast its rating") : ""),
      ),
      state === "stale" ? "Not known." : "None.",
    ),
  );
  byId("moved").textContent =
    decision && moves.length > 0 ? `${decision.mw.toFixed(1)} MW${mode === "closed loop" ? "" : ", not sent"}` : "";
  fill("moves", moves, () => [
    ...or(
      moves.map(({ element, up, text, reason }) =>
        make("li", "", up ? "▲ " : "▼ ", link(element), text, make("span", "quiet", reason)),
      ),
      "None.",
    ),
    ...(moreMoves > 0 ? [make("li", "quiet", `and ${moreMoves} more`)] : []),
  ]);
  fill("restraints", restraints, () => restraints.map((text) => make("li", "", text)));
  fill("health", [decision?.coverage, decision?.ageS, rejects, flags, gaps], () => [
    make(
      "li",
      decision && decision.coverage < 0.95 ? "caution" : "",
      decision
        ? `Coverage ${Math.floor(100 * decision.coverage)} %, oldest value ${decision.ageS.toFixed(0)} s`
        : "No decision yet",
      rejects.length > 0 ? "" : ", no rejects",
    ),
    ...(rejects.length > 0 ? [make("li", "caution", `! Rejected: ${rejects.join(", ")}`)] : []),
    ...gaps.map((text) => make("li", "caution", `! ${text}`)),
    ...flags.map(({ element, kind, text }) => make("li", "caution", "! ", link(element), `${kind}: ${text}`)),
  ]);
}
