import { Refusal, listen, useToken } from "./api.js";
import { answer, askForToken, showControls, showDemo, wireControls } from "./controls.js";
import { byId, show } from "./dom.js";
import { showFlow } from "./flow.js";
import { clock, sentence } from "./format.js";
import { showPanels, showPast } from "./panels.js";
import { downloadHistory, showHistory, showPlan } from "./trends.js";

/** @type {Status | undefined} */
let latest;
let trendsDueAt = 0;

/** @param {string} text Empty while the values are live. */
function warn(text) {
  document.body.classList.toggle("stale", text !== "");
  byId("banner").hidden = text === "";
  show("banner", text);
}

/** @param {Status} status */
function onStatus(status) {
  latest = status;
  warn(status.healthy ? "" : "The control cycle has stalled. These values are old.");
  document.title = `${status.alarms.length > 0 ? `(${status.alarms.length}) ` : ""}${status.site}`;
  byId("site-view").hidden = byId("state").hidden = false;
  byId("state").className = `pill live ${status.state === "running" ? "good" : status.state === "degraded" || status.state === "starting" ? "warn" : "bad"}`;
  show("site", status.site);
  show("state", status.observing ? `${status.state}, observing only` : status.state);
  show("clock", `${clock(status.time, status.zone)} ${status.zone}${status.simulation ? `, simulated on ${status.simulation}` : ""}`);
  show("reason", sentence(status.reason), status.setpoint_left_s !== null && ` It expires in ${status.setpoint_left_s} s.`);
  showFlow(status);
  showPanels(status);
  showControls(status);
  if (status.simulation) showDemo().catch(() => {});
  if (performance.now() >= trendsDueAt) showTrends();
}

/** @param {unknown} cause */
function onLost(cause) {
  if (cause instanceof Refusal && cause.status === 401) askForToken();
  const why = cause instanceof Refusal ? sentence(cause.message) : "No connection to the controller.";
  warn(latest ? `${why} These values are from ${clock(latest.time, latest.zone)}.` : why);
}

function showTrends() {
  if (!latest) return;
  trendsDueAt = performance.now() + (latest.simulation ? 4000 : 20000);
  showHistory(latest).catch(() => show("history-note", "The history does not answer, so this chart is old."));
  showPlan(latest).catch(() => show("plan-note", "The plan cannot be fetched, so this chart is old."));
  if (byId("past").hasAttribute("open")) showPast(latest.zone).catch(() => show("past-lists", "The history does not answer."));
}

function switchTheme() {
  const isDark = (localStorage.getItem("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark";
  localStorage.setItem("theme", (document.documentElement.dataset.theme = isDark ? "light" : "dark"));
  showTrends();
}

// A demo's link brings its token, which should not stay in the address bar.
function takeTokenFromLink() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (!token) return;
  useToken(token);
  history.replaceState(null, "", location.pathname);
}

takeTokenFromLink();
addEventListener("hashchange", takeTokenFromLink);
document.documentElement.dataset.theme = localStorage.getItem("theme") ?? "";
byId("theme").addEventListener("click", switchTheme);
byId("past").addEventListener("toggle", showTrends);
byId("history-card").addEventListener("change", showTrends);
byId("download").addEventListener("click", () => downloadHistory().catch(() => answer("The history cannot be fetched", false)));
wireControls();
listen(onStatus, onLost);
