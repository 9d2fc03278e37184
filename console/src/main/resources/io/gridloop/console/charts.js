"use strict";

const DASHES = [[], [7, 3], [2, 2], [9, 3, 2, 3], [13, 4], [4, 6]];
const GREYS = ["#20262d", "#5d6772", "#3d4650", "#7c8691", "#4c5661", "#2c333b"];
const ALARM = "#b3261e";

/**
 * Lines differ by dash as well as by shade.
 * @param {ChartData} chart
 */
function pens(chart) {
  let count = -1;
  return chart.series.map(({ style }) => {
    if (style === "normal" || style === "abnormal") count++;
    const turn = Math.max(0, count) % DASHES.length;
    if (style === "limit") return { stroke: "#9a6200", width: 1, dash: [4, 4] };
    if (style === "faint") return { stroke: "#5d677240", width: 1, dash: [] };
    if (style === "target") return { stroke: "#5d677266", width: 5, dash: [] };
    return {
      stroke: style === "abnormal" ? ALARM : GREYS[turn],
      width: 1.6,
      dash: DASHES[turn],
    };
  });
}

/** @param {ChartData} chart */
function legend(chart) {
  const styles = pens(chart);
  const named = new Set();
  const entries = [...chart.series.entries()].filter(([, line]) => line.style !== "faint");
  entries.sort(([, a], [, b]) => Number(a.style === "target") - Number(b.style === "target"));
  return entries.flatMap(([i, line]) => {
    if (named.has(line.name)) return [];
    named.add(line.name);
    const swatch = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    const stroke = swatch.appendChild(document.createElementNS(swatch.namespaceURI, "path"));
    swatch.setAttribute("viewBox", "0 0 26 8");
    stroke.setAttribute("d", "M0 4H26");
    stroke.setAttribute("stroke", styles[i].stroke);
    stroke.setAttribute("stroke-width", String(styles[i].width));
    stroke.setAttribute("stroke-dasharray", styles[i].dash.join(" "));
    return [make("span", "", swatch, line.name)];
  });
}

/** One chart, which keeps its place and its size as its data changes. */
class ChartView {
  /** @param {Element} parent */
  constructor(parent) {
    this.caption = make("figcaption", "");
    this.area = make("div", "plot");
    this.legend = make("div", "legend");
    this.figure = parent.appendChild(make("figure", "", this.caption, this.area, this.legend));
    /** @type {import("uplot") | undefined} */
    this.plot = undefined;
    this.shape = "";
    this.observer = new ResizeObserver(() => this.plot?.setSize(this.size()));
    this.observer.observe(this.area);
  }

  size() {
    return { width: this.area.clientWidth, height: this.area.clientHeight };
  }

  /** @param {ChartData} chart */
  show(chart) {
    const data = /** @type {import("uplot").AlignedData} */ ([chart.x, ...chart.series.map((line) => line.y)]);
    const shape = JSON.stringify([chart.title, rem(), chart.series.map((line) => [line.name, line.style])]);
    if (shape === this.shape) {
      this.plot?.setData(data);
      return;
    }
    this.shape = shape;
    this.caption.replaceChildren(chart.title, make("span", "", chart.unit));
    this.legend.replaceChildren(...legend(chart));
    this.plot?.destroy();
    this.plot = new uPlot(this.options(chart), data, this.area);
  }

  /**
   * @param {ChartData} chart
   * @returns {import("uplot").Options}
   */
  options(chart) {
    const unit = rem();
    const scale = unit / 13;
    const font = `${0.85 * unit}px ${getComputedStyle(this.area).fontFamily}`;
    const axis = {
      font,
      stroke: "#5d6772",
      grid: { stroke: "#e3e6ea", width: 1 },
      ticks: { show: false },
      gap: 3,
    };
    const days = chart.x[chart.x.length - 1] - chart.x[0] > 86400;
    /** @param {number[]} ticks */
    const labels = (ticks) => {
      const [from, to] = [days ? 5 : 11, ticks.every((x) => x % 60 === 0) ? 16 : 19];
      return ticks.map((x) =>
        chart.clock ? new Date(1000 * x).toISOString().slice(from, to).replace("T", " ") : `${x} s`,
      );
    };
    return {
      ...this.size(),
      padding: [0.6 * unit, 2 * unit, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false } },
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
      scales: {
        x: { time: chart.clock },
        y: { range: (_, min, max) => (min === 0 && max === 0 ? [0, 1] : uPlot.rangeNum(min, max, 0.1, true)) },
      },
      axes: [
        {
          ...axis,
          size: 1.6 * unit,
          space: (days ? 7.5 : 4.6) * unit,
          values: (_, ticks) => labels(ticks),
        },
        {
          ...axis,
          size: 4 * unit,
          space: 1.8 * unit,
          values: (_, ticks) => ticks.map((y) => String(+y.toPrecision(7))),
        },
      ],
      series: [
        {},
        ...pens(chart).map((pen) => ({
          stroke: pen.stroke,
          width: pen.width * scale,
          dash: pen.dash.map((length) => length * scale * devicePixelRatio),
          points: { show: false },
        })),
      ],
    };
  }

  remove() {
    this.observer.disconnect();
    this.plot?.destroy();
    this.figure.remove();
  }
}
