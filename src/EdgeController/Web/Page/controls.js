import { Refusal, get, post, useToken } from "./api.js";
import { byId, h, selectById, show } from "./dom.js";
import { power, sentence } from "./format.js";

/** @type {Demo["faults"]} */
let faults = [];
let strategyShown = "";
let answerTimer = 0;

/** @param {string[]} words */
const options = (words) => words.map((word) => h("option", { value: word }, word));

/** @param {string} text @param {boolean} isGood */
export function answer(text, isGood) {
  byId("answer").className = isGood ? "good" : "bad";
  show("answer", sentence(text));
  clearTimeout(answerTimer);
  answerTimer = setTimeout(() => show("answer"), 8000);
}

export function askForToken() {
  if (!byId("unlock").hidden) return;
  byId("unlock").hidden = false;
  byId("unlock").querySelector("input")?.focus();
}

/** Buttons and forms name their route in data-post. */
export function wireControls() {
  document.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement && target.dataset.post) send(target.dataset.post, target.dataset.body ?? "{}");
  });
  document.addEventListener("submit", (event) => {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.target);
    const fields = [.../** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("[name]"))].filter((field) => field.value !== "");
    const values = Object.fromEntries(fields.map((field) => [field.name, field.type === "number" ? field.valueAsNumber : field.value]));
    if (form.dataset.post) return void send(form.dataset.post, JSON.stringify(values));
    useToken(String(values.token));
    form.reset();
    byId("unlock").hidden = true;
  });
  byId("faults").addEventListener("change", showTargets);
}

/** @param {Status} status */
export function showControls({ strategy, strategies, batteries }) {
  byId("strategy-form").hidden = strategies.length < 2;
  byId("setpoint-form").hidden = strategies.length < 2 || batteries.length === 0;
  show("strategies", ...options(strategies));

  // Only on a change, or it would undo what the operator is choosing.
  if (strategy !== strategyShown) selectById("strategies").value = strategyShown = strategy;
}

export async function showDemo() {
  /** @type {Demo} */
  const demo = await get("demo");
  byId("demo").hidden = false;
  if (faults.length === 0) {
    faults = demo.faults;
    show("faults", ...options(faults.map(({ fault }) => fault)));
    selectById("faults").value = "unplug";
    showTargets();
  }
  const active = demo.active.map(({ fault, target, left_s }) => `${fault}${target && ` on ${target}`}, ${left_s} s left`);
  show("disturbances", [...(demo.extra_w ? [`${power(demo.extra_w)} of extra load`] : []), ...active].join("; "));
}

function showTargets() {
  const targets = faults.find(({ fault }) => fault === selectById("faults").value)?.targets ?? [];
  byId("target-label").hidden = targets.length === 0;
  show("targets", ...options(targets));
}

/** @param {string} path @param {string} body */
async function send(path, body) {
  try {
    answer(await post(path, body), true);
  } catch (cause) {
    if (cause instanceof Refusal && cause.status === 401) askForToken();
    answer(cause instanceof Refusal ? cause.message : "The service did not answer, so the command may not have arrived", false);
  }
}
