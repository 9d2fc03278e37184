"use strict";

const BRANCH_LENGTH = 30;
const MAX_RELAXED_BUSES = 300;

/**
 * Visits buses outwards from some, and returns how many branches away each is.
 * @param {number[][]} neighbours
 * @param {number[]} starts
 * @param {number} limit how many buses to visit at most
 */
function hops(neighbours, starts, limit = Infinity) {
  const distance = new Map(starts.map((bus) => [bus, 0]));
  for (const [bus, steps] of distance) {
    for (const next of neighbours[bus]) {
      if (!distance.has(next) && distance.size < limit) distance.set(next, steps + 1);
    }
  }
  return distance;
}

/**
 * A first placing that keeps distances in branches (pivot MDS). Forces alone, from a random start,
 * leave a large grid folded over itself.
 * @param {number[][]} neighbours
 * @param {number[]} buses
 * @returns {Place[]}
 */
function unfold(neighbours, buses) {
  /** @type {number[][]} */
  const columns = [];
  const nearest = buses.map(() => Infinity);
  for (let pivot = 0; columns.length < Math.min(30, buses.length); pivot = d3.maxIndex(nearest)) {
    const distance = hops(neighbours, [buses[pivot]]);
    const apart = 1 + (d3.max(distance.values()) ?? 0);
    const column = buses.map((bus) => distance.get(bus) ?? apart);
    column.forEach((steps, i) => (nearest[i] = Math.min(nearest[i], steps)));
    const mean = d3.mean(column, (steps) => steps ** 2) ?? 0;
    columns.push(column.map((steps) => steps ** 2 - mean));
  }
  const rows = buses.map((_, i) => {
    const mean = d3.mean(columns, (column) => column[i]) ?? 0;
    return columns.map((column) => column[i] - mean);
  });

  // The two leading singular vectors, by power iteration.
  /** @type {(a: number[], b: number[]) => number} */
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const gram = columns.map((_, j) => columns.map((_, k) => d3.sum(rows, (row) => row[j] * row[k])));
  /** @type {number[][]} */
  const axes = [];
  for (const phase of [1, 2]) {
    let axis = columns.map((_, j) => Math.sin(phase * (j + 1)));
    for (let round = 0; round < 60; round++) {
      let next = gram.map((row) => dot(row, axis));
      for (const other of axes) {
        const shared = dot(next, other);
        next = next.map((value, j) => value - shared * other[j]);
      }
      const length = Math.hypot(...next) || 1;
      axis = next.map((value) => value / length);
    }
    axes.push(axis);
  }
  const [x, y] = axes.map((axis) => rows.map((row) => dot(row, axis)));
  const spread = (0.45 * BRANCH_LENGTH * Math.sqrt(buses.length)) / (d3.deviation(x) || 1);
  return buses.map((bus, i) => ({
    bus,
    x: spread * x[i] + Math.sin(i),
    y: spread * y[i] + Math.cos(i),
  }));
}

/**
 * Moves each bus towards its distance in branches from every other (stress majorization), which
 * opens up the meshes that forces leave crumpled. The work is quadratic.
 * @param {number[][]} neighbours
 * @param {Place[]} places
 */
function relax(neighbours, places) {
  const apart = places.map(({ bus }) => hops(neighbours, [bus]));
  for (let round = 0; round < 150; round++) {
    places.forEach((place, i) => {
      let [x, y, weights] = [0, 0, 0];
      for (const other of places) {
        const steps = apart[i].get(other.bus);
        if (!steps) continue;
        const stretch = (steps * BRANCH_LENGTH) / (Math.hypot(place.x - other.x, place.y - other.y) || 1);
        x += (other.x + stretch * (place.x - other.x)) / steps ** 2;
        y += (other.y + stretch * (place.y - other.y)) / steps ** 2;
        weights += 1 / steps ** 2;
      }
      if (weights > 0) [place.x, place.y] = [x / weights, y / weights];
    });
  }
}

/**
 * Places buses. The simulation that it returns refines the places each time that it is ticked.
 * @param {Model} model
 * @param {number[][]} neighbours
 * @param {number[]} buses
 */
function layOut(model, neighbours, buses) {
  const places = new Map(unfold(neighbours, buses).map((place) => [place.bus, place]));
  if (buses.length <= MAX_RELAXED_BUSES) {
    relax(neighbours, [...places.values()]);
    const spacing = d3.forceCollide(0.36 * BRANCH_LENGTH);
    return {
      places,
      simulation: d3
        .forceSimulation([...places.values()])
        .force("apart", spacing)
        .alphaDecay(0.1)
        .stop(),
    };
  }
  const links = model.branches.flatMap(({ from, to }) => {
    const [source, target] = [places.get(from), places.get(to)];
    return source && target ? [{ source, target }] : [];
  });
  const simulation = d3
    .forceSimulation([...places.values()])
    .force(
      "link",
      d3
        .forceLink(links)
        .distance(0.7 * BRANCH_LENGTH)
        .iterations(3),
    )
    .force(
      "apart",
      d3
        .forceManyBody()
        .strength(-45)
        .distanceMax(8 * BRANCH_LENGTH),
    )
    .force("flat", d3.forceY(0).strength(0.012))
    .alpha(0.6)
    .alphaDecay(buses.length > 500 ? 0.06 : 0.02)
    .stop();
  return { places, simulation };
}

/**
 * Places buses at their coordinates. One without any goes beside the nearest that has them, and those of one site
 * stand in a small ring.
 * @param {Model} model
 * @param {number[][]} neighbours
 */
function onMap(model, neighbours) {
  const squeeze = Math.cos(((d3.mean(model.buses, ({ latitude }) => latitude) ?? 0) * Math.PI) / 180);
  /** @type {Map<number, [number, number]>} */
  const sites = new Map();
  model.buses.forEach(({ latitude, longitude }, bus) => {
    if (latitude !== null && longitude !== null) sites.set(bus, [squeeze * longitude, -latitude]);
  });
  for (const [bus, site] of sites) {
    for (const next of neighbours[bus]) if (!sites.has(next)) sites.set(next, site);
  }
  const [left = 0, right = 0] = d3.extent(sites.values(), ([x]) => x);
  const [top = 0, bottom = 0] = d3.extent(sites.values(), ([, y]) => y);
  const scale = (1.5 * BRANCH_LENGTH * Math.sqrt(sites.size)) / (Math.max(right - left, bottom - top) || 1);
  /** @type {Map<string, number>} */
  const taken = new Map();
  return new Map(
    model.buses.map((_, bus) => {
      const site = sites.get(bus) ?? [left, top];
      const turn = taken.get(String(site)) ?? 0;
      taken.set(String(site), turn + 1);
      const radius = 0.25 * BRANCH_LENGTH * Math.sqrt(turn);
      return [
        bus,
        {
          bus,
          x: scale * site[0] + radius * Math.cos(2.4 * turn),
          y: scale * site[1] + radius * Math.sin(2.4 * turn),
        },
      ];
    }),
  );
}
