import { get, request } from "./api.js";
import { Chart } from "./chart.js";
import { byId, h, selectById, show } from "./dom.js";
import { amount, sentence } from "./format.js";

const TINTS = ["grid", "pv", "battery", "load"];
const SITE_LINES = { load_w: ["Load", "load"], pv_w: ["PV", "pv"], grid_w: ["Grid", "grid"], battery_w: ["Battery", "battery"], soc_percent: ["Charge", "muted"] };

const historyChart = new Chart("history-chart", false);
const planChart = new Chart("plan-chart", true);

/** @param {Status} status */
export async function showHistory({ converters, zone }) {
  const subject = selectById("subject").value;
  const names = subject === "site" ? Object.keys(SITE_LINES) : subject.startsWith(".") ? converters.map(({ name }) => name + subject) : [subject];
  const query = new URLSearchParams([["last", selectById("range").value], ["points", "720"], ...names.slice(0, 32).map((name) => ["signal", name])]);

  /** @type {Samples} */
  const samples = names.length > 0 ? await get(`history?${query}`) : { start: "", step_s: 0, signals: [] };
  const lines = samples.signals
    .filter(({ values }) => values.some((value) => value !== null))
    .map(({ name, values }, i) => {
      const [label, tint] = SITE_LINES[/** @type {keyof typeof SITE_LINES} */ (name)] ?? [name === "bus_v" ? "Bus" : name.slice(0, -subject.length), TINTS[i % 4]];
      const unit = name.endsWith("_w") ? "kW" : name.endsWith("_c") ? "°C" : name.endsWith("_v") ? "V" : "%";
      return { label, tint, unit, dashed: unit === "%" || i >= 4, values: unit === "kW" ? values.map((watts) => watts && watts / 1000) : values };
    });
  const hasCourse = lines.some(({ values }) => values.filter((value) => value !== null).length > 1);
  show("history-note", hasCourse ? "" : "Too little is recorded for this span yet.");
  historyChart.draw(samples.start, samples.step_s, hasCourse ? lines : [], zone);
}

export async function downloadHistory() {
  const file = await (await request(`history.csv?last=${selectById("range").value}`)).blob();
  const href = URL.createObjectURL(file);
  h("a", { href, download: "history.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {Status} status */
export async function showPlan({ zone, strategy }) {
  /** @type {Plan} */
  const { tariff, currency, lack, value_per_kwh, peak_limit_kw, schedule } = await get("plan");
  byId("plan-card").hidden = tariff === null;
  byId("history-card").classList.toggle("wide", tariff === null);
  const unit = `${currency || "price"}/kWh`;
  const notes = schedule
    ? [
        strategy !== "planned" && `Not followed: the strategy is ${strategy}.`,
        `A stored kWh is worth ${amount(value_per_kwh, currency ?? "", Math.abs(value_per_kwh ?? 0) < 10 ? 3 : 0)} under the ${tariff}.`,
        peak_limit_kw !== null && `The peak to keep is ${amount(peak_limit_kw, "kW", 1)}.`,
      ]
    : [sentence(`there is no plan: ${lack}`)];
  show("plan-note", notes.filter(Boolean).join(" "));
  planChart.draw(
    schedule?.start ?? "",
    60 * (schedule?.step_minutes ?? 0),
    schedule
      ? [
          { label: "Battery", values: schedule.battery_kw, unit: "kW", tint: "battery" },
          { label: "Grid", values: schedule.grid_kw, unit: "kW", tint: "grid" },
          { label: "Buy", values: schedule.buy_price, unit, tint: "bad", dashed: true },
          { label: "Sell", values: schedule.sell_price, unit, tint: "muted", dashed: true },
        ]
      : [],
    zone,
  );
}
