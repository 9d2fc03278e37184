"use strict";

const POLL_MS = 1000;
const TIMEOUT_MS = 4000;

const LOADING_TIMEOUT_MS = 30000;

const search = /** @type {HTMLInputElement} */ (byId("search"));
const dropSlider = /** @type {HTMLInputElement} */ (byId("drop"));
const diagram = new Diagram(/** @type {HTMLCanvasElement} */ (document.querySelector("canvas")), (picked) => {
  select(picked);
  if (isDemo && picked?.kind === "branch") toggle(picked);
});
/** @type {ChartView[]} */
const chartViews = [];
let isDemo = false;
let shownModel = "";
let remark = "";
/** @type {Date | undefined} */
let lostAt;

/**
 * @param {string} path
 * @param {object} [body]
 */
async function request(path, body) {
  const post = body
    ? {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(body),
      }
    : {};
  const response = await fetch(path, {
    ...post,
    signal: AbortSignal.timeout(shownModel ? TIMEOUT_MS : LOADING_TIMEOUT_MS),
  });
  if (!response.ok) throw new DOMException(`${path} answered ${response.status}`);
  return response.json();
}

/** @param {Picked | undefined} element */
function select(element) {
  diagram.selected = element;
  remark = "";
  showSelection();
  diagram.redraw();
}

/** @param {Picked | undefined} element */
function goTo(element) {
  select(element);
  if (element) diagram.focus(element);
}

/**
 * Draws the flows after an outage, or the present ones again if it was drawn already.
 * @param {string} outage
 */
function choose(outage) {
  diagram.outage = diagram.outage === outage ? "" : outage;
  const threat = diagram.threat();
  if (threat) diagram.reveal([...threat.elements, ...threat.breaches.map(({ element }) => element)]);
  showDetails();
  diagram.redraw();
}

function showDetails() {
  if (!diagram.state) return;
  /** @param {string} id */
  const goToId = (id) => goTo(diagram.elements.get(id));
  showPanels(diagram.state, diagram, goToId);
  showLists(diagram.state, diagram, goToId, choose);
  const threat = diagram.threat();
  byId("what-if").hidden = !threat;
  byId("what-if").textContent = threat
    ? `If ${threat.outage} is lost: ${threat.effect}. Escape returns to the present.`
    : "";
}

/** @param {string} text empty once there is a picture */
async function showLoading(text) {
  byId("loading").hidden = !text;
  byId("loading").textContent = text;
  // Laying out a grid holds the page, so the text must be on the screen first.
  if (text) await new Promise((done) => setTimeout(done, 20));
}

function showSelection() {
  const element = diagram.selected;
  byId("selected").textContent = remark || (element ? diagram.describe(element) : "");
  byId("switch").hidden = !isDemo || !element || element.kind === "bus" || element.kind === "device";
  byId("switch").textContent = element && diagram.isOpen(element.id) ? "Reclose" : "Trip";
}

/** @param {Picked} element */
async function toggle({ id }) {
  const answer = await request("demo/switch", {
    element: id,
    inService: diagram.isOpen(id),
  }).catch(() => ({
    refused: "the demo did not answer",
  }));
  remark = answer.refused && `Refused: ${answer.refused}`;
  showSelection();
}

/** @param {string} id */
async function showGrid(id) {
  const query = `?grid=${encodeURIComponent(id)}`;
  /** @type {GridState} */
  const state = await request(`api/state${query}`);
  if (shownModel !== `${state.model} ${state.buses} ${id}`) {
    await showLoading(`Loading ${state.buses.toLocaleString("en")} buses…`);
    /** @type {Model} */
    const model = await request(`api/model${query}`);
    if (model.model !== state.model) return;
    diagram.setModel(model);
    shownModel = `${state.model} ${state.buses} ${id}`;
  }
  showHeader(state);

  while (chartViews.length > state.charts.length) chartViews.pop()?.remove();
  while (chartViews.length < state.charts.length) chartViews.push(new ChartView(byId("charts")));
  state.charts.forEach((chart, i) => chartViews[i].show(chart));
  diagram.setState(state);
  showDetails();
  showSelection();
  byId("extent").textContent =
    diagram.places.size < state.buses
      ? `Showing ${diagram.places.size} of ${state.buses} buses; search to go elsewhere.`
      : "";
}

/** @param {string} cause empty if all is well */
function showConnection(cause) {
  lostAt = cause ? (lostAt ?? new Date()) : undefined;
  document.body.classList.toggle("disconnected", !!cause);
  byId("lost").hidden = !cause;
  byId("lost").textContent = lostAt
    ? `✕ ${cause} since ${lostAt.toISOString().slice(11, 19)} UTC. What is shown is old. Trying again…`
    : "";
}

async function refresh() {
  /** @type {Overview} */
  const overview = await request("api/grids");
  isDemo = !!overview.demo;
  byId("demo").hidden = !isDemo;
  if (overview.demo && document.activeElement !== dropSlider) {
    dropSlider.value = String(100 * overview.demo.drop);
    byId("drop-share").textContent = `${dropSlider.value} %`;
  }
  // With one grid and no other wish, there is nothing to choose from.
  const wanted =
    new URLSearchParams(location.hash.slice(1)).get("grid") ??
    (location.hash === "" && overview.grids.length === 1 ? overview.grids[0].id : undefined);
  const grid = overview.grids.find(({ id }) => id === wanted);
  byId("overview").hidden = !!grid;
  byId("grid").hidden = !grid;
  if (grid) {
    await showGrid(grid.id);
  } else {
    showHeader(undefined);
    showOverview(overview.grids);
  }
  showLoading("");
  showConnection(overview.connected ? "" : "No connection to Kafka");
}

/** Whatever went wrong, the page no longer shows the present, and must say so. */
async function refreshOrSaySo() {
  try {
    await refresh();
  } catch (error) {
    showLoading("");
    shownModel = "";
    showConnection("No connection to the console's server");
    if (!(error instanceof DOMException) && !String(error).includes("fetch")) console.error(error);
  }
}

async function poll() {
  await refreshOrSaySo();
  setTimeout(poll, POLL_MS);
}

search.addEventListener("input", () => {
  const found = diagram.find(search.value);
  goTo(found);
  remark = found || search.value === "" ? "" : "Nothing has that name.";
  showSelection();
});
byId("fit").addEventListener("click", () => diagram.fit());
byId("switch").addEventListener("click", () => diagram.selected && toggle(diagram.selected));
dropSlider.addEventListener("input", () => (byId("drop-share").textContent = `${dropSlider.value} %`));
dropSlider.addEventListener("change", () =>
  request("demo/drop", { share: dropSlider.valueAsNumber / 100 }).catch(refreshOrSaySo),
);
addEventListener("keydown", ({ key }) => key === "Escape" && diagram.outage && choose(diagram.outage));
addEventListener("hashchange", refreshOrSaySo);
poll();
