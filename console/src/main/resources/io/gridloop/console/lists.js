"use strict";

let shownList = "Next outages";

/**
 * An element's id as a button that leads to it, and its place by name if the case has names.
 * @param {Diagram} diagram
 * @param {string} id
 * @param {() => void} onclick
 */
function named(diagram, id, onclick) {
  const place = diagram.nameOf(diagram.elements.get(id));
  return [
    Object.assign(make("button", "", id), { type: "button", onclick }),
    ...(place ? [make("span", "place", place)] : []),
  ];
}

/**
 * The lists that share one panel.
 * @param {GridState} state
 * @param {Diagram} diagram
 * @param {(id: string) => void} select
 * @param {(outage: string) => void} choose
 */
function showLists(state, diagram, select, choose) {
  const { security, offSchedule = [], offScheduleCount = 0 } = state.decision ?? {};
  /** @type {(entries: { element: string, text: string }[], otherwise: string) => Node[]} */
  const plain = (entries, otherwise) =>
    or(
      entries.map(({ element, text }) => make("li", "", ...named(diagram, element, () => select(element)), text)),
      otherwise,
    );
  /** @type {Record<string, { count: number, data: unknown, build: () => Node[] }>} */
  const lists = {
    "Next outages": {
      count: security?.count ?? 0,
      data: [security, diagram.outage],
      build: () => threatItems(security, diagram, choose),
    },
    Devices: {
      count: state.devices.length,
      data: state.devices,
      build: () =>
        plain(
          d3.sort(state.devices, ({ inUse }) => !inUse),
          "None is offered.",
        ),
    },
    "Off schedule": {
      count: offScheduleCount,
      data: offSchedule,
      build: () => plain(offSchedule, "Nothing is waiting to be restored."),
    },
    Incidents: {
      count: state.incidents.length,
      data: state.incidents,
      build: () => or(state.incidents.map(incidentItem), "None lately."),
    },
  };
  fill("tabs", [shownList, Object.values(lists).map(({ count }) => count)], () =>
    Object.entries(lists).map(([name, { count }]) =>
      Object.assign(make("button", "", count > 0 ? `${name} ${count}` : name), {
        type: "button",
        role: "tab",
        ariaSelected: String(name === shownList),
        onclick: () => {
          shownList = name;
          showLists(state, diagram, select, choose);
        },
      }),
    ),
  );
  fill("listed", [shownList, lists[shownList].data], lists[shownList].build);
}

/** @type {(security: Decision["security"], diagram: Diagram, choose: (outage: string) => void) => Node[]} */
function threatItems(security, diagram, choose) {
  if (!security)
    return [make("li", "quiet", "Outages are not screened. Run the controller with --set security=watch.")];
  return [
    make(
      "li",
      "quiet",
      security.extent,
      security.count === 0 ? "; none is dangerous." : ". Choose one to see its flows.",
    ),
    ...security.threats.map(({ outage, effect, cure, severe }) =>
      make(
        "li",
        outage === diagram.outage ? "chosen" : "",
        severe ? "■ " : "□ ",
        ...named(diagram, outage, () => choose(outage)),
        effect.replaceAll(" %", "\u00a0%"),
        make("span", "quiet", cure),
      ),
    ),
    ...(security.count > security.threats.length
      ? [make("li", "quiet", `and ${security.count - security.threats.length} more`)]
      : []),
  ];
}

/** @param {GridState["incidents"][0]} incident */
function incidentItem({ start, lasted, open, elements, peak, done }) {
  const when = make("strong", "", start.slice(0, 19).replace("T", " "));
  return make(
    "li",
    "",
    when,
    ` ${open ? `open for ${lasted}` : `for ${lasted}`}; at worst ${peak}`,
    make("span", "quiet", `${elements}: ${done}`),
  );
}
