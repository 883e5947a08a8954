/** @param {Reading} value @param {string} unit */
export const amount = (value, unit, digits = 0) => (value === null ? "–" : `${(Number(value.toFixed(digits)) + 0).toFixed(digits)}\u00a0${unit}`.trim());

/** @param {Reading} watts */
export const power = (watts) => (watts !== null && Math.abs(watts) >= 1000 ? amount(watts / 1000, "kW", 2) : amount(watts, "W"));

/** @param {string} text */
export const sentence = (text) => `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? "" : "."}`;

/** In the site's zone, in which its tariff and timetable are written. @param {string} time @param {string} timeZone */
export const clock = (time, timeZone) =>
  new Date(time).toLocaleString("en-GB", { timeZone, day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", second: "2-digit" });
