"use strict";

/** @typedef {{ text: string, x: number, y: number, ink: string, rank: number }} Label */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

/** From this rank on, a label is small, and is left out unless there is room right beside its place. */
const MINOR = 3;
const MAX_LABELS = 400;

/**
 * Writes labels, the lowest rank first. One that has no room beside its place moves out, with a line back to it.
 * None covers another, or the place of one that matters.
 * @type {(diagram: Diagram, labels: Label[]) => void}
 */
function paintLabels({ pen, canvas }, labels) {
  const family = getComputedStyle(canvas).fontFamily;
  const inView = labels.filter(({ x, y }) => x > 0 && y > 0 && x < canvas.clientWidth && y < canvas.clientHeight);
  const ranked = d3.sort(inView, ({ rank }) => rank).slice(0, MAX_LABELS);
  /** @type {Box[]} */
  const taken = ranked
    .filter(({ rank }) => rank < 2)
    .map(({ x, y }) => ({ x, y, width: 0.9 * rem(), height: 0.9 * rem() }));
  /** @param {Box} box */
  const isFree = ({ x, y, width, height }) =>
    Math.min(x, canvas.clientWidth - x) > width / 2 &&
    Math.min(y, canvas.clientHeight - y) > height / 2 &&
    !taken.some(
      (other) => 2 * Math.abs(other.x - x) < other.width + width && 2 * Math.abs(other.y - y) < other.height + height,
    );
  /** @param {number} rank */
  const font = (rank) => (rank < MINOR ? `600 ${0.9 * rem()}px ${family}` : `${0.7 * rem()}px ${family}`);
  const placed = ranked.flatMap((label) => {
    pen.font = font(label.rank);
    const minor = label.rank >= MINOR;
    const box = spots(
      label,
      pen.measureText(label.text).width + 6,
      (minor ? 0.85 : 1.2) * rem(),
      minor ? 1 : label.rank < 2 ? 4 : 2,
    ).find(isFree);
    if (box) taken.push(box);
    return box ? [{ label, box }] : [];
  });
  pen.setLineDash([]);
  Object.assign(pen, {
    textAlign: "center",
    textBaseline: "middle",
    lineWidth: 1,
  });
  for (const { label, box } of placed.filter(({ label }) => label.rank < MINOR)) {
    pen.strokeStyle = label.ink;
    pen.stroke(new Path2D(`M${label.x},${label.y}L${box.x},${box.y}`));
  }
  for (const { label, box } of placed) {
    if (label.rank < MINOR) {
      Object.assign(pen, { fillStyle: INK.paper, strokeStyle: label.ink });
      pen.fillRect(box.x - box.width / 2, box.y - box.height / 2, box.width, box.height);
      pen.strokeRect(box.x - box.width / 2, box.y - box.height / 2, box.width, box.height);
    }
    Object.assign(pen, { font: font(label.rank), fillStyle: label.ink });
    pen.fillText(label.text, box.x, box.y + 1);
  }
}

/**
 * Where a label could go, on rings around its place, the nearest first.
 * @type {(label: Label, width: number, height: number, rings: number) => Box[]}
 */
function spots({ x, y, rank }, width, height, rings) {
  const ways =
    rank >= MINOR
      ? [[0, 1]]
      : [
          [0, 1],
          [0, -1],
          [1, 0],
          [-1, 0],
          [1, 1],
          [-1, -1],
          [1, -1],
          [-1, 1],
        ];
  return d3.range(rings).flatMap((ring) => {
    const gap = (rank >= MINOR ? 0.25 : 0.6 + 1.3 * ring) * rem();
    return ways.map(([across, down]) => ({
      x: x + across * (width / 2 + gap),
      y: y + down * (height / 2 + gap),
      width,
      height,
    }));
  });
}
