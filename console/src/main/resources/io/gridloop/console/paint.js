"use strict";

/**
 * Draws a diagram: branches, then buses and moving units, then labels where there is room.
 * @param {Diagram} diagram
 */
function paint(diagram) {
  const { canvas, pen, state } = diagram;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  if (!state) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = "round";
  const size = Math.min(rem() / 13, Math.max(0.35, 1.3 * diagram.view.k));
  const violated = new Set(
    (diagram.threat()?.breaches ?? state.decision?.violations ?? []).map(({ element }) => element),
  );
  /** @type {Label[]} */
  const labels = [];
  paintBranches(diagram, state, violated, size, labels);
  paintBuses(diagram, state, violated, size, labels);
  if (!diagram.threat()) paintMoves(diagram, state, size);
  paintMarks(diagram, state, labels);
  paintLabels(diagram, labels);
}

const CAUTION_TEXT = "#9a6200";

/** More marks of one kind than this go without their ids. */
const MAX_NAMED = 6;

/**
 * What a label says of an element after the chosen outage, if one is chosen.
 * @type {(diagram: Diagram, id: string) => string | undefined}
 */
function figureAfter(diagram, id) {
  return diagram.threat()?.breaches.find(({ element }) => element === id)?.text;
}

/** @type {(diagram: Diagram, state: GridState, violated: Set<string>, size: number, labels: Label[]) => void} */
function paintBranches(diagram, state, violated, size, labels) {
  const open = new Set([
    ...state.open,
    ...(state.decision?.flags ?? []).filter(({ kind }) => kind === "suspected open").map(({ element }) => element),
  ]);
  const bold = rem() / 13;
  const threat = diagram.threat();
  const broken = threat ? INK.whatIf : INK.alarm;
  const styles = {
    selected: {
      ink: "#20262d30",
      width: 13 * bold,
      dash: [],
      path: new Path2D(),
    },
    light: { ink: "#b4bbc3", width: size, dash: [], path: new Path2D() },
    heavy: { ink: INK.normal, width: 1.6 * size, dash: [], path: new Path2D() },
    caution: {
      ink: INK.caution,
      width: 2.8 * bold,
      dash: [],
      path: new Path2D(),
    },
    open: {
      ink: INK.strong,
      width: 1.6 * bold,
      dash: [3 * bold, 5 * bold],
      path: new Path2D(),
    },
    lost: {
      ink: INK.whatIf,
      width: 3 * bold,
      dash: [3 * bold, 6 * bold],
      path: new Path2D(),
    },
    alarm: { ink: broken, width: 5 * bold, dash: [], path: new Path2D() },
  };
  for (const { id, index, x1, y1, x2, y2 } of diagram.segments()) {
    const loading = state.loading[index] ?? 0;
    const look = threat?.elements.includes(id)
      ? "lost"
      : open.has(id)
        ? "open"
        : violated.has(id)
          ? "alarm"
          : loading >= CAUTION_PERCENT && !threat
            ? "caution"
            : loading >= 50
              ? "heavy"
              : "light";
    for (const { path } of id === diagram.selected?.id ? [styles[look], styles.selected] : [styles[look]]) {
      path.moveTo(x1, y1);
      path.lineTo(x2, y2);
    }
    const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
    if (look === "open") labels.push({ text: "open", x, y, ink: INK.strong, rank: 1 });
    if (look === "lost") labels.push({ text: "lost", x, y, ink: INK.whatIf, rank: -2000 });
    if (look === "alarm")
      labels.push({
        text: figureAfter(diagram, id) ?? `${loading.toFixed(0)} %`,
        x,
        y,
        ink: broken,
        rank: -loading,
      });
    if (look === "caution")
      labels.push({
        text: `${loading.toFixed(0)} %`,
        x,
        y,
        ink: CAUTION_TEXT,
        rank: 2,
      });
  }
  for (const { ink, width, dash, path } of Object.values(styles)) {
    Object.assign(diagram.pen, {
      strokeStyle: ink,
      lineWidth: width,
    }).setLineDash(dash);
    diagram.pen.stroke(path);
  }
}

/** @type {(diagram: Diagram, state: GridState, violated: Set<string>, size: number, labels: Label[]) => void} */
function paintBuses(diagram, state, violated, size, labels) {
  const { pen, model } = diagram;
  const withUnits = new Set(model.units.map(({ bus }) => bus));
  const selected = diagram.selected?.kind === "branch" ? [] : diagram.busesOf(diagram.selected);
  const broken = diagram.threat() ? INK.whatIf : INK.alarm;
  const lost =
    diagram
      .threat()
      ?.elements.map((id) => diagram.elements.get(id))
      .filter((element) => element?.kind === "unit")
      .flatMap((unit) => diagram.busesOf(unit)) ?? [];
  const roomy = diagram.view.k > rem() / 15;
  const paths = {
    "#20262d30": new Path2D(),
    "#5d6772": new Path2D(),
    [INK.caution]: new Path2D(),
    [broken]: new Path2D(),
  };
  /** @type {(path: Path2D, x: number, y: number, radius: number) => void} */
  const disc = (path, x, y, radius) => {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  };
  for (const index of diagram.places.keys()) {
    const [x, y] = diagram.at(index) ?? [0, 0];
    if (x < -50 || y < -50 || x > diagram.canvas.clientWidth + 50 || y > diagram.canvas.clientHeight + 50) continue;
    const { id, name, min, max } = model.buses[index];
    const voltage = state.voltage[index];
    // A regulator holds its bus on purpose, however near the limit.
    const near = !!voltage && !withUnits.has(index) && Math.min(voltage - min, max - voltage) < CAUTION_PU;
    const ink = violated.has(id) ? broken : near ? INK.caution : "#5d6772";
    const radius = violated.has(id) ? 0.5 * rem() : near ? 0.32 * rem() : 2.4 * size;
    if (selected.includes(index)) disc(paths["#20262d30"], x, y, rem());
    if (withUnits.has(index)) paths[ink].rect(x - 1.2 * radius, y - 1.2 * radius, 2.4 * radius, 2.4 * radius);
    else disc(paths[ink], x, y, radius);
    const title = (name.replace(/\s+/g, " ") || id.replace(/^bus-/, "")).slice(0, 16);
    if (lost.includes(index)) labels.push({ text: "unit lost", x, y, ink: INK.whatIf, rank: -2000 });
    if (violated.has(id))
      labels.push({
        text: `${title} ${figureAfter(diagram, id) ?? `${voltage?.toFixed(3) ?? "?"} pu`}`,
        x,
        y,
        ink,
        rank: -100,
      });
    else if (roomy) labels.push({ text: title, x, y, ink: INK.normal, rank: MINOR + 1 });
  }
  for (const [ink, path] of Object.entries(paths)) {
    pen.fillStyle = ink;
    pen.fill(path);
  }
}

/** @type {(diagram: Diagram, state: GridState, size: number) => void} */
function paintMoves(diagram, state, size) {
  const { pen } = diagram;
  const half = Math.max(3, 4.2 * size);
  pen.setLineDash([]);
  Object.assign(pen, {
    fillStyle: INK.strong,
    strokeStyle: "#5d6772",
    lineWidth: 1,
  });
  for (const { element, up, voltage } of state.decision?.directions ?? []) {
    const place = diagram.at(diagram.busesOf(diagram.elements.get(element))[0]);
    if (!place) continue;
    const [x, y, tip] = [
      place[0] + (voltage ? -2.1 : 2.1) * half,
      place[1] - 0.6 * half,
      (up ? -half : half) * (voltage ? 0.75 : 1),
    ];
    pen.beginPath();
    pen.moveTo(x, y + tip);
    pen.lineTo(x - tip, y - tip);
    pen.lineTo(x + tip, y - tip);
    pen.closePath();
    if (voltage) pen.stroke();
    else pen.fill();
  }
}

/**
 * Marks the devices that are offered, dead buses, islands, suspect meters and units that do not follow.
 * @type {(diagram: Diagram, state: GridState, labels: Label[]) => void}
 */
function paintMarks(diagram, state, labels) {
  const { flags = [], unresponsive = [], islands = 1, dead = [] } = state.decision ?? {};
  /** @type {(id: string, text: string, ink: string, rank: number) => void} */
  const mark = (id, text, ink, rank) => {
    const ends = diagram.busesOf(diagram.elements.get(id)).map((bus) => diagram.at(bus));
    if (ends.length === 0 || ends.includes(undefined)) return;
    labels.push({
      text,
      x: d3.mean(ends, (end) => end?.[0]) ?? 0,
      y: d3.mean(ends, (end) => end?.[1]) ?? 0,
      ink,
      rank,
    });
  };
  state.devices.forEach(({ element, inUse }) =>
    inUse ? mark(element, `◆ ${element.slice(0, 14)}`, INK.strong, 2.5) : mark(element, "◆", INK.strong, MINOR),
  );
  dead.forEach((id) => mark(id, "✕ dead", INK.alarm, 0));
  /** @type {(sign: string, ids: string[]) => void} */
  const caution = (sign, ids) =>
    ids.forEach((id) => mark(id, ids.length > MAX_NAMED ? sign : `${sign} ${id}`, CAUTION_TEXT, 1.5));
  if (!diagram.threat()) {
    caution("?", [...new Set(flags.map(({ element }) => element))]);
    caution("‖", unresponsive);
  }
  if (islands > 1) {
    for (const part of smallerParts(diagram, state)) {
      if (!part.some((bus) => dead.includes(diagram.model.buses[bus].id) || state.voltage[bus] === 0))
        mark(diagram.model.buses[part[0]].id, `island of ${part.length}`, INK.strong, 0.5);
    }
  }
}

/**
 * The sets of buses that closed branches join, but for the largest.
 * @type {(diagram: Diagram, state: GridState) => number[][]}
 */
function smallerParts({ model }, state) {
  const open = new Set(state.open);
  /** @type {number[][]} */
  const joined = model.buses.map(() => []);
  for (const { from, to } of model.branches.filter(({ id }) => !open.has(id))) {
    joined[from].push(to);
    joined[to].push(from);
  }
  const seen = new Set();
  const parts = joined.map((_, bus) => {
    const part = seen.has(bus) ? [] : [...hops(joined, [bus]).keys()];
    part.forEach((member) => seen.add(member));
    return part;
  });
  return d3
    .sort(
      parts.filter((part) => part.length > 0),
      (part) => -part.length,
    )
    .slice(1);
}
