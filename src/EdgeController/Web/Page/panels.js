import { get } from "./api.js";
import { byId, h, show } from "./dom.js";
import { amount, clock, power, sentence } from "./format.js";

const ROLES = { grid: "Grid converter", battery: "Battery converter", pv: "PV converter", charger: "PV charger", module: "PCS module" };
const DUTIES = { hold: "holds the bus", follow: "follows a setpoint", rest: "rests" };

/** @param {...([string, string] | false)} pairs */
const facts = (...pairs) => h("dl.facts", {}, ...pairs.map((pair) => pair && h("div", {}, h("dt", {}, pair[0]), h("dd", {}, pair[1]))));

/** @param {Alarm} alarm */
const trouble = ({ subject, cause }) => (subject ? `${subject}: ${cause}` : sentence(cause));

/** @param {Status} status */
export function showPanels(status) {
  showAlarms(status);
  byId("converters-card").hidden = status.converters.length === 0;
  show("converters", h("ul.tiles", {}, ...status.converters.map(converter)));
  byId("batteries-card").hidden = status.batteries.length === 0;
  show("batteries", ...status.batteries.map(battery));
  showEnergy(status);
  showBuses(status);
}

/** @param {string} zone */
export async function showPast(zone) {
  /** @type {[{past: (Alarm & {cleared: string})[]}, {commands: Audited[]}]} */
  const [{ past }, { commands }] = await Promise.all([get("alarms?limit=20"), get("audit?limit=20")]);
  const list = (/** @type {string} */ title, /** @type {string[][]} */ rows) => [
    h("h3", {}, title),
    rows.length === 0 ? "None." : h("ul", {}, ...rows.map(([when, what]) => h("li", {}, h("div.muted", {}, when), what))),
  ];
  show(
    "past-lists",
    ...list("Alarms", past.map((alarm) => [`${clock(alarm.since, zone)} to ${clock(alarm.cleared, zone)}`, trouble(alarm)])),
    ...list("Commands", commands.map((entry) => [`${clock(entry.time, zone)}, ${entry.command} from ${entry.source}`, sentence(entry.message)])),
  );
}

/** @param {Status} status */
function showAlarms({ alarms, zone }) {
  const item = (/** @type {Alarm} */ alarm) =>
    h(
      `li.alarm.${alarm.severity === "critical" ? "bad" : "warn"}`,
      {},
      h("b", {}, trouble(alarm)),
      h("p", {}, sentence(alarm.remedy)),
      h("span.muted", {}, `${alarm.severity}, since ${clock(alarm.since, zone)}`),
    );
  show("alarms", alarms.length === 0 ? h("p.good", {}, "None.") : h("ul", {}, ...alarms.map(item)));
}

/** @param {Converter} converter */
function converter({ name, role, duty, state, health, locked_out, power_w, rating_w, temperature_c, operating_hours, starts }) {
  const doing = locked_out ? "locked out" : health !== "healthy" ? health : duty === "rest" && state !== "running" ? `rests (${state})` : DUTIES[duty];
  const load = Math.abs(power_w ?? 0) / rating_w;
  const lock = { type: "button", "data-post": "commands/lock-out", "data-body": JSON.stringify({ module: name, locked: !locked_out }) };
  return h(
    power_w === null ? "li.silent" : "li",
    {},
    h("h3", {}, name),
    h(health === "healthy" && !locked_out ? "div.muted" : "div.warn", {}, `${ROLES[/** @type {keyof typeof ROLES} */ (role)]}, ${doing}`),
    h("meter", { value: load, "aria-label": `Load of ${name}` }),
    facts(
      [`Load of ${power(rating_w)}`, amount(power_w === null ? null : 100 * load, "%")],
      ["Temperature", amount(temperature_c, "°C")],
      [`${starts} ${starts === 1 ? "start" : "starts"}`, amount(operating_hours, "h", 1)],
    ),
    role === "module" && h("button", lock, locked_out ? `Let ${name} run` : `Lock ${name} out`),
  );
}

/** @param {Battery} battery */
function battery(battery) {
  const { name, soc_percent, burst_left_s, wear_cost, full_cycles } = battery;
  return h(
    soc_percent === null ? "div.silent" : "div",
    {},
    h("h3", {}, `${name}: ${soc_percent === null ? "no reading" : `${amount(soc_percent, "%")} of ${amount(battery.capacity_kwh, "kWh", 1)}`}`),
    h("meter", { value: soc_percent ?? 0, max: 100, low: battery.min_soc_percent, optimum: 100, "aria-label": `Charge of ${name}` }),
    facts(
      ["Voltage, current", `${amount(battery.voltage_v, "V", 1)}, ${amount(battery.current_a, "A", 1)}`],
      ["Window", `${battery.min_soc_percent} to ${amount(battery.max_soc_percent, "%")}`],
      ["Charge limit", amount(battery.charge_limit_a, "A")],
      ["Discharge limit", amount(battery.discharge_limit_a, "A")],
      burst_left_s !== null && ["Burst left", amount(burst_left_s / 60, "min")],
      full_cycles !== null && ["Wear", amount(full_cycles, "full cycles", 2)],
      wear_cost !== null && ["Wear cost", amount(wear_cost, "", 3)],
    ),
  );
}

/** @param {Status} status */
function showEnergy({ energy_kwh: kwh, topology, simulation }) {
  /** @type {[string, Reading][]} */
  const counters = [["Imported", kwh.import], ["Exported", kwh.export], ["PV", kwh.pv], ["Load", kwh.load], ["Charged", kwh.charge], ["Discharged", kwh.discharge]];
  const plain = topology === "rack" ? "running all modules alike" : "one grid converter under self-consumption";
  show(
    "energy",
    facts(...counters.map(([label, value]) => value !== null && /** @type {[string, string]} */ ([label, amount(value, "kWh", 2)]))),
    kwh.saved !== null &&
      h("p", {}, h("b", {}, `${amount(Math.abs(kwh.saved), "kWh", 3)} ${kwh.saved < 0 ? "more lost than by" : "saved against"}`), ` ${plain}, by the loss models.`),
    kwh.saved !== null && simulation !== null && h("p.muted", {}, "A fast demo stretches the minimum run times, and so understates the saving."),
  );
}

/** @param {Status} status */
function showBuses({ buses, cycle }) {
  const bus = (/** @type {Status["buses"][0]} */ { endpoint, transactions, devices }) =>
    h(
      "li",
      {},
      ...devices.flatMap(({ name, heard }, i) => [i > 0 && ", ", h(heard ? "span" : "b.bad", {}, heard ? name : `${name} (silent)`)]),
      h("div.muted", {}, `${endpoint}, ${transactions} transactions`),
    );
  show(
    "buses",
    facts(
      ["Period", amount(cycle.period_ms, "ms")],
      ["Overruns", `${cycle.overruns} of ${cycle.cycles}`],
      ["Late, p99", amount(cycle.lateness_us.p99 / 1000, "ms", 2)],
      ["Late, worst", amount(cycle.lateness_us.max / 1000, "ms", 2)],
      ["Priority", cycle.real_time_priority ? "real time" : "normal"],
    ),
    h("ul", {}, ...buses.map(bus)),
  );
}
