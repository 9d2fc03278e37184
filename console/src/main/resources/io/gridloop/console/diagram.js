"use strict";

/** A larger grid is shown around a few buses at a time. */
const MAX_WHOLE_BUSES = 2500;
const NEIGHBOURHOOD_BUSES = 400;
const CAUTION_PERCENT = 90;
const CAUTION_PU = 0.003;
const INK = {
  normal: "#8d96a0",
  strong: "#20262d",
  caution: "#d99200",
  alarm: "#b3261e",
  whatIf: "#6a3fb5",
  paper: "#f8f9fa",
};

/** The network, on a canvas that pans and zooms. */
class Diagram {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(picked: Picked | undefined) => void} onClick
   */
  constructor(canvas, onClick) {
    this.canvas = canvas;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    /** @type {Model} */
    this.model = { model: -1, buses: [], branches: [], units: [], devices: [] };
    /** @type {number[][]} */
    this.neighbours = [];
    /** @type {Map<string, Picked>} */
    this.elements = new Map();
    /** @type {Map<number, Place>} */
    this.places = new Map();
    /** @type {ReturnType<typeof layOut>["simulation"] | undefined} */
    this.simulation = undefined;
    /** @type {GridState | undefined} */
    this.state = undefined;
    /** @type {Picked | undefined} */
    this.selected = undefined;
    /** The outage whose flows are drawn; empty for the present. */
    this.outage = "";
    this.mapped = false;
    this.view = d3.zoomIdentity;
    this.fitted = true;
    this.drawRequested = false;
    /** @type {d3.ZoomBehavior<HTMLCanvasElement, unknown>} */
    this.zoom = d3.zoom();
    this.zoom.scaleExtent([0.02, 30]).on("zoom", (event) => {
      this.view = event.transform;
      if (event.sourceEvent) this.fitted = false;
      this.redraw();
    });
    d3.select(canvas)
      .call(this.zoom)
      .on("dblclick.zoom", null)
      .on("click", (event) => onClick(this.pick(event.offsetX, event.offsetY)))
      .on("mousemove", (event) => {
        const over = this.pick(event.offsetX, event.offsetY);
        canvas.style.cursor = over ? "pointer" : "";
        canvas.title = over ? this.describe(over) : "";
      });
    new ResizeObserver(() => (this.fitted ? this.fit() : this.redraw())).observe(canvas);
  }

  /** @param {Model} model */
  setModel(model) {
    this.model = model;
    this.neighbours = model.buses.map(() => []);
    for (const { from, to } of model.branches) {
      this.neighbours[from].push(to);
      this.neighbours[to].push(from);
    }
    this.elements = new Map();
    model.buses.forEach(({ id }, index) => this.elements.set(id, { kind: "bus", index, id }));
    model.branches.forEach(({ id }, index) => this.elements.set(id, { kind: "branch", index, id }));
    model.units.forEach(({ id }, index) => this.elements.set(id, { kind: "unit", index, id }));
    model.devices.forEach(({ id }, index) => this.elements.set(id, { kind: "device", index, id }));
    this.mapped = 2 * model.buses.filter(({ latitude }) => latitude !== null).length > model.buses.length;
    this.places = new Map();
    this.selected = undefined;
    this.outage = "";
  }

  threat() {
    return this.state?.decision?.security?.threats.find(({ outage }) => outage === this.outage);
  }

  /**
   * The names of an element's buses; empty unless the case has them.
   * @param {Picked | undefined} element
   */
  nameOf(element) {
    const names = this.busesOf(element).map((bus) => this.model.buses[bus].name.replace(/\s+/g, " "));
    return names.includes("") ? "" : [...new Set(names)].join(" – ");
  }

  /** @param {string[]} ids of elements that must be in the picture */
  reveal(ids) {
    const buses = ids.flatMap((id) => this.busesOf(this.elements.get(id)));
    if (buses.some((bus) => !this.places.has(bus))) this.showAround(buses);
    else if (!this.fitted) this.fit();
  }

  /** @param {GridState} state */
  setState(state) {
    const before = this.state?.decision?.violations.length ?? 0;
    this.state = state;
    const violated = (state.decision?.violations ?? []).flatMap(({ element }) =>
      this.busesOf(this.elements.get(element)),
    );
    if (this.places.size === 0 || (before === 0 && violated.slice(0, 2).some((bus) => !this.places.has(bus)))) {
      this.showAround(violated.length > 0 ? violated.slice(0, 2) : [0]);
    }
    this.redraw();
  }

  /** @param {Picked | undefined} element */
  busesOf(element) {
    if (element?.kind === "branch")
      return [this.model.branches[element.index].from, this.model.branches[element.index].to];
    if (element?.kind === "device") return [this.model.devices[element.index].bus];
    return element ? [element.kind === "unit" ? this.model.units[element.index].bus : element.index] : [];
  }

  /** @param {number[]} centres */
  showAround(centres) {
    if (this.mapped) {
      this.places = onMap(this.model, this.neighbours);
      this.simulation = undefined;
      return this.fit();
    }
    const all = d3.range(this.model.buses.length);
    const buses = all.length <= MAX_WHOLE_BUSES ? all : [...hops(this.neighbours, centres, NEIGHBOURHOOD_BUSES).keys()];
    ({ places: this.places, simulation: this.simulation } = layOut(this.model, this.neighbours, buses));
    if (buses.length <= 500) this.simulation.tick(buses.length <= MAX_RELAXED_BUSES ? 330 : 60);
    this.fit();
  }

  fit() {
    const [left = 0, right = 0] = d3.extent(this.places.values(), (place) => place.x);
    const [top = 0, bottom = 0] = d3.extent(this.places.values(), (place) => place.y);
    const margin = 3.5 * rem();
    const across = (this.canvas.clientWidth - margin) / (right - left + 1);
    const down = (this.canvas.clientHeight - margin) / (bottom - top + 1);
    this.lookAt((left + right) / 2, (top + bottom) / 2, Math.max(0.02, Math.min(across, down, rem() / 3)));
    this.fitted = true;
  }

  /** @type {(x: number, y: number, scale: number) => void} */
  lookAt(x, y, scale) {
    const centre = d3.zoomIdentity.translate(this.canvas.clientWidth / 2, this.canvas.clientHeight / 2);
    d3.select(this.canvas).call(this.zoom.transform, centre.scale(scale).translate(-x, -y));
  }

  /** @param {Picked} element */
  focus(element) {
    const buses = this.busesOf(element);
    if (buses.some((bus) => !this.places.has(bus))) this.showAround(buses);
    const places = buses.flatMap((bus) => this.places.get(bus) ?? []);
    this.fitted = false;
    this.lookAt(d3.mean(places, (place) => place.x) ?? 0, d3.mean(places, (place) => place.y) ?? 0, rem() / 5);
  }

  /** @param {string} text an id, a bus's number, or part of a name */
  find(text) {
    const wanted = text.trim().toLowerCase();
    const all = [...this.elements.values()];
    /** @param {Picked} element */
    const words = (element) => `${element.id} ${element.kind === "bus" ? this.nameOf(element) : ""}`.toLowerCase();
    if (wanted === "") return undefined;
    return (
      all.find(({ id }) => [wanted, `bus-${wanted}`].includes(id.toLowerCase())) ??
      all.find((element) => words(element).includes(wanted))
    );
  }

  /** @param {string} id */
  isOpen(id) {
    return (
      this.state?.open.includes(id) ||
      this.state?.decision?.flags.some((flag) => flag.element === id && flag.kind === "suspected open") ||
      false
    );
  }

  /** @param {Picked} element */
  describe({ kind, index, id }) {
    /** @type {(value: number | null | undefined, digits: number, unit: string) => string} */
    const figure = (value, digits, unit) => (value == null ? "" : `, ${value.toFixed(digits)} ${unit}`);
    if (kind === "bus")
      return `${id} ${this.model.buses[index].name}`.trim() + figure(this.state?.voltage[index], 4, "pu");
    const where =
      this.nameOf({ kind, index, id }) ||
      this.busesOf({ kind, index, id })
        .map((bus) => this.model.buses[bus].id)
        .join(" to ");
    if (kind === "device")
      return `${id}, ${where}, ${this.state?.devices.find(({ element }) => element === id)?.text ?? "not offered"}`;
    if (this.isOpen(id)) return `${id}, ${where}, ${kind === "unit" ? "off" : "open"}`;
    return (
      `${id}, ${where}` +
      (kind === "unit" ? figure(this.state?.output[index], 1, "MW") : figure(this.state?.loading[index], 1, "%"))
    );
  }

  /**
   * A bus's place on the screen.
   * @param {number} bus
   */
  at(bus) {
    const place = this.places.get(bus);
    return place && this.view.apply([place.x, place.y]);
  }

  /** Each branch that is shown, as a segment on the screen. Parallel ones lie side by side. */
  segments() {
    const seen = new Map();
    return this.model.branches.flatMap(({ id, from, to }, index) => {
      const [a, b] = [this.at(Math.min(from, to)), this.at(Math.max(from, to))];
      if (!a || !b) return [];
      const pair = Math.min(from, to) * this.model.buses.length + Math.max(from, to);
      const turn = seen.get(pair) ?? 0;
      seen.set(pair, turn + 1);
      const shift = (turn * Math.min(4 * this.view.k, 0.5 * rem())) / (Math.hypot(b[0] - a[0], b[1] - a[1]) || 1);
      const [dx, dy] = [(a[1] - b[1]) * shift, (b[0] - a[0]) * shift];
      return [
        {
          id,
          index,
          x1: a[0] + dx,
          y1: a[1] + dy,
          x2: b[0] + dx,
          y2: b[1] + dy,
        },
      ];
    });
  }

  /** @type {(x: number, y: number) => Picked | undefined} */
  pick(x, y) {
    const reach = 0.45 * rem();
    for (const bus of this.places.keys()) {
      const [bx, by] = this.at(bus) ?? [Infinity, Infinity];
      if (Math.hypot(bx - x, by - y) < reach) return this.elements.get(this.model.buses[bus].id);
    }
    /** @param {ReturnType<Diagram["segments"]>[0]} segment */
    const distance = ({ x1, y1, x2, y2 }) => {
      const along = Math.max(
        0,
        Math.min(1, ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2 || 1)),
      );
      return Math.hypot(x1 + along * (x2 - x1) - x, y1 + along * (y2 - y1) - y);
    };
    const nearest = d3.least(this.segments(), distance);
    return nearest && distance(nearest) < reach ? this.elements.get(nearest.id) : undefined;
  }

  redraw() {
    if (this.drawRequested) return;
    this.drawRequested = true;
    requestAnimationFrame(() => {
      // A large layout settles over the first frames, so that the page never freezes.
      const settling = this.simulation && this.simulation.alpha() > this.simulation.alphaMin();
      if (settling) this.simulation?.tick();
      if (settling && this.fitted) this.fit();
      this.drawRequested = false;
      paint(this);
      if (settling) this.redraw();
    });
  }
}
