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
  const violated = new Set(state.decision?.violations.map(({ element }) => element));
  /** @type {Label[]} */
  const labels = [];
  paintBranches(diagram, state, violated, size, labels);
  paintBuses(diagram, state, violated, size, labels);
  paintMoves(diagram, state, size);
  paintLabels(diagram, labels);
}

/** @typedef {{ text: string, x: number, y: number, ink: string, rank: number }} Label */

/** @type {(diagram: Diagram, state: GridState, violated: Set<string>, size: number, labels: Label[]) => void} */
function paintBranches(diagram, state, violated, size, labels) {
  const open = new Set([
    ...state.open,
    ...(state.decision?.flags ?? []).filter(({ kind }) => kind === "suspected open").map(({ element }) => element),
  ]);
  const bold = rem() / 13;
  const styles = {
    selected: { ink: "#20262d30", width: 13 * bold, dash: [], path: new Path2D() },
    light: { ink: "#b4bbc3", width: size, dash: [], path: new Path2D() },
    heavy: { ink: INK.normal, width: 1.6 * size, dash: [], path: new Path2D() },
    caution: { ink: INK.caution, width: 2.8 * bold, dash: [], path: new Path2D() },
    open: { ink: INK.strong, width: 1.6 * bold, dash: [3 * bold, 5 * bold], path: new Path2D() },
    alarm: { ink: INK.alarm, width: 5 * bold, dash: [], path: new Path2D() },
  };
  for (const { id, index, x1, y1, x2, y2 } of diagram.segments()) {
    const loading = state.loading[index] ?? 0;
    const look = open.has(id)
      ? "open"
      : violated.has(id)
        ? "alarm"
        : loading >= CAUTION_PERCENT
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
    if (look === "alarm") labels.push({ text: `${loading.toFixed(0)} %`, x, y, ink: INK.alarm, rank: -loading });
    if (look === "caution") labels.push({ text: `${loading.toFixed(0)} %`, x, y, ink: "#9a6200", rank: 2 });
  }
  for (const { ink, width, dash, path } of Object.values(styles)) {
    Object.assign(diagram.pen, { strokeStyle: ink, lineWidth: width }).setLineDash(dash);
    diagram.pen.stroke(path);
  }
}

/** @type {(diagram: Diagram, state: GridState, violated: Set<string>, size: number, labels: Label[]) => void} */
function paintBuses(diagram, state, violated, size, labels) {
  const { pen, model } = diagram;
  const withUnits = new Set(model.units.map(({ bus }) => bus));
  const selected = diagram.selected?.kind === "branch" ? [] : diagram.busesOf(diagram.selected);
  const named = diagram.view.k > rem() / 15;
  const paths = {
    "#20262d30": new Path2D(),
    "#5d6772": new Path2D(),
    [INK.caution]: new Path2D(),
    [INK.alarm]: new Path2D(),
  };
  /** @type {(path: Path2D, x: number, y: number, radius: number) => void} */
  const disc = (path, x, y, radius) => {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  };
  for (const index of diagram.places.keys()) {
    const [x, y] = diagram.at(index) ?? [0, 0];
    if (x < -50 || y < -50 || x > diagram.canvas.clientWidth + 50 || y > diagram.canvas.clientHeight + 50) continue;
    const { id, min, max } = model.buses[index];
    const voltage = state.voltage[index];
    // A regulator holds its bus on purpose, however near the limit.
    const near = !!voltage && !withUnits.has(index) && Math.min(voltage - min, max - voltage) < CAUTION_PU;
    const ink = violated.has(id) ? INK.alarm : near ? INK.caution : "#5d6772";
    const radius = violated.has(id) ? 0.5 * rem() : near ? 0.32 * rem() : 2.4 * size;
    if (selected.includes(index)) disc(paths["#20262d30"], x, y, rem());
    if (withUnits.has(index)) paths[ink].rect(x - 1.2 * radius, y - 1.2 * radius, 2.4 * radius, 2.4 * radius);
    else disc(paths[ink], x, y, radius);
    const below = y + radius + 0.6 * rem();
    if (violated.has(id)) labels.push({ text: `${id} ${voltage?.toFixed(3) ?? ""}`, x, y: below, ink, rank: -1000 });
    else if (named) labels.push({ text: id.replace(/^bus-/, "").slice(0, 14), x, y: below, ink: INK.normal, rank: 3 });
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
  Object.assign(pen, { fillStyle: INK.strong, strokeStyle: "#5d6772", lineWidth: 1 });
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

/** @type {(diagram: Diagram, labels: Label[]) => void} */
function paintLabels({ pen, canvas }, labels) {
  const family = getComputedStyle(canvas).fontFamily;
  const height = 0.9 * rem();
  /** @type {{ x: number, y: number, width: number }[]} */
  const taken = [];
  Object.assign(pen, {
    textAlign: "center",
    textBaseline: "middle",
    strokeStyle: INK.paper,
    lineWidth: 0.3 * rem(),
    lineJoin: "round",
  });
  for (const { text, x, y, ink, rank } of labels.sort((a, b) => a.rank - b.rank).slice(0, 400)) {
    const width = 0.62 * height * text.length;
    if (taken.some((other) => Math.abs(other.x - x) < (other.width + width) / 2 && Math.abs(other.y - y) < height))
      continue;
    taken.push({ x, y, width });
    pen.font = rank < 3 ? `600 ${height}px ${family}` : `${0.8 * height}px ${family}`;
    pen.fillStyle = ink;
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}
