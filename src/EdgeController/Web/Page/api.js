const SILENCE_MS = 4000;

export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** It lasts as long as the tab. @param {string} token */
export const useToken = (token) => sessionStorage.setItem("token", token.trim().replace(/[^!-~]/g, ""));

/** @param {string} path @param {RequestInit} options */
export async function request(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(`api/v1/${path}`, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (!response.ok) throw new Refusal(response.status, (await response.json()).message);
  return response;
}

/** @param {string} path */
export const get = async (path) => (await request(path, { signal: AbortSignal.timeout(15000) })).json();

/** @param {string} path @param {string} body @returns {Promise<string>} */
export const post = async (path, body) => (await (await request(path, { method: "POST", body })).json()).message;

/**
 * Follows the status for ever. A hidden tab lets go, because a browser has only six connections for each server.
 * @param {(status: Status) => void} onStatus
 * @param {(cause: unknown) => void} onLost
 */
export async function listen(onStatus, onLost) {
  for (;;) {
    const connection = new AbortController();
    let watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
    try {
      for await (const data of events(connection.signal)) {
        clearTimeout(watchdog);
        watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
        onStatus(JSON.parse(data));
        if (document.hidden) break;
      }
      onLost(null);
    } catch (cause) {
      onLost(cause);
    }
    clearTimeout(watchdog);
    connection.abort();
    await new Promise((resume) => (document.hidden ? document.addEventListener("visibilitychange", resume, { once: true }) : setTimeout(resume, 1000)));
  }
}

/** EventSource cannot send a token. @param {AbortSignal} signal */
async function* events(signal) {
  const reader = (await request("events", { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.filter((line) => line.startsWith("data: ")).map((line) => line.slice(6));
  }
}
