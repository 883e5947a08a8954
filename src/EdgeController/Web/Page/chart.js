import { byId } from "./dom.js";
import { amount } from "./format.js";

/** @typedef {{label: string, values: Reading[], unit: string, tint: string, dashed?: boolean}} Line */

/** Charts are drawn on a canvas, which knows no CSS variables. @param {string} name */
function colour(name) {
  const probe = document.body.appendChild(document.createElement("i"));
  probe.style.color = `var(--${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

/** A time chart with an axis for each of up to two units. */
export class Chart {
  /** @type {import("uplot") | undefined} */
  #plot;
  #shape = "";
  #box;
  #isStepped;

  /** @param {string} id @param {boolean} isStepped */
  constructor(id, isStepped) {
    this.#box = byId(id);
    this.#isStepped = isStepped;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#box);
  }

  /** @param {string} start @param {number} stepS @param {Line[]} lines @param {string} zone */
  draw(start, stepS, lines, zone) {
    const times = (lines[0]?.values ?? []).map((_, i) => Date.parse(start) / 1000 + i * stepS);
    const first = Math.max(0, times.findIndex((_, i) => lines.some((line) => line.values[i] !== null)));
    const data = /** @type {import("uplot").AlignedData} */ ([times, ...lines.map((line) => line.values)].map((column) => column.slice(first)));
    const shape = JSON.stringify([colour("text"), lines.map((line) => line.label)]);
    if (shape === this.#shape) return this.#plot?.setData(data);
    this.#shape = shape;
    this.#plot?.destroy();
    this.#plot = lines.length > 0 ? new uPlot(this.#options(lines, zone), data, this.#box) : undefined;
  }

  #size = () => ({ width: Math.max(200, this.#box.clientWidth), height: 230 });

  /** @param {Line[]} lines @param {string} zone @returns {import("uplot").Options} */
  #options(lines, zone) {
    const axis = { stroke: colour("muted"), grid: { stroke: colour("line"), width: 1 }, ticks: { show: false } };
    const units = [...new Set(lines.map((line) => line.unit))];
    const hours = (/** @type {number} */ at, /** @type {number} */ stepS) =>
      new Date(at * 1000).toLocaleString("en-GB", { timeZone: zone, ...(stepS >= 86400 ? { day: "numeric", month: "short" } : { timeStyle: stepS < 60 ? "medium" : "short" }) });
    return {
      ...this.#size(),
      tzDate: (at) => uPlot.tzDate(new Date(at * 1000), zone),
      scales: { "%": { range: [0, 100] } },
      axes: [
        { ...axis, size: 30, space: 64, values: (_plot, ticks, _axis, _space, stepS) => ticks.map((at) => hours(at, stepS)) },
        ...units.map((unit, i) => ({ ...axis, scale: unit, label: unit, labelSize: 16, labelFont: "12px system-ui", size: 42, side: i === 0 ? 3 : 1, grid: { ...axis.grid, show: i === 0 } })),
      ],
      series: [
        { value: "{YYYY}-{MM}-{DD} {HH}:{mm}" },
        ...lines.map((line) => ({
          label: line.label,
          scale: line.unit,
          stroke: colour(line.tint),
          width: 1.6,
          dash: line.dashed ? [6, 4] : [],
          points: { show: false },
          paths: this.#isStepped ? uPlot.paths.stepped?.({ align: 1 }) : undefined,
          value: (/** @type {unknown} */ _plot, /** @type {Reading} */ value) => amount(value, line.unit, 2),
        })),
      ],
    };
  }
}
