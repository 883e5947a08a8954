import { h, show } from "./dom.js";
import { amount, power } from "./format.js";

const STILL_BELOW_W = 2;

/** What each kind does when it feeds the bus, and when it takes from it. */
const DOING = {
  grid: ["importing", "exporting"],
  pv: ["producing", "drawing"],
  battery: ["discharging", "charging"],
  load: ["in surplus", "consuming"],
};

/** @param {Status} status */
export function showFlow({ branches, topology, bus_v }) {
  const isLeft = (/** @type {Branch} */ { kind }) =>
    topology === "network" || topology === "droop" ? kind !== "load" : topology === "rack" ? kind !== "battery" : kind === "grid" || kind === "pv";
  const volts = amount(bus_v, "V", 1);
  const name = topology === "rack" ? `AC bus; DC link at ${volts}` : topology === "network" ? `Network, lowest node at ${volts}` : `DC bus at ${volts}`;
  const side = (/** @type {boolean} */ left) => h("ul.side", {}, ...branches.filter((b) => isLeft(b) === left).map((b) => branch(b, topology)));
  show("flow", h("div.bus-name", {}, name), h(`div.diagram.${topology}`, {}, side(true), side(false)));
}

/** @param {Branch} branch @param {string} topology */
function branch({ name, kind, power_w, soc_percent, voltage_v, shed }, topology) {
  const way = power_w === null ? "silent" : Math.abs(power_w) < STILL_BELOW_W ? "still" : power_w > 0 ? "in" : "out";
  const [feeding, taking] = topology === "network" && kind === "battery" ? ["feeding", "taking"] : DOING[kind];
  const doing = shed ? "shed" : { silent: "no reading", still: "idle", in: feeding, out: taking }[way];
  const details = [doing, soc_percent !== null && amount(soc_percent, "%"), voltage_v !== null && amount(voltage_v, "V", 1)];
  return h(
    `li.branch.${kind}.${way}`,
    {},
    h("div.node", {}, h("span", {}, name), h("b", {}, power(power_w && Math.abs(power_w))), h("span.muted", {}, details.filter(Boolean).join(", "))),
    h("div.wire"),
  );
}
