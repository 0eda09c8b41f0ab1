/** Load the runtime and talk to the worker. No wait is without end: silence becomes a failure. */

/** @import {Answer, Send, Setup} from "live/types.js" */

const PATIENCE = 60; // seconds

/** @param {Setup} setup @param {(answer: Answer) => void} hear @returns {Send} */
export function connect(setup, hear) {
  /** @type {Worker | undefined} */
  let worker;
  let watch = 0;
  let failed = false;

  /** @param {string} cause */
  function fail(cause) {
    if (failed) return;
    failed = true;
    clearTimeout(watch);
    worker?.terminate();
    hear({ failure: cause });
  }

  function expect() {
    clearTimeout(watch);
    watch = setTimeout(() => fail(`nothing has come for ${PATIENCE} seconds`), 1000 * PATIENCE);
  }

  async function boot() {
    if (typeof WebAssembly !== "object") throw new Error("this browser has no WebAssembly");
    worker = new Worker(setup.worker, { type: "module" });
    worker.onerror = (event) => fail(event.message || "this browser would not start its worker");
    worker.onmessage = (/** @type {MessageEvent<Answer & {rest?: number | null}>} */ { data }) => {
      if (data.failure) return fail(data.failure);
      if (data.rest === null) clearTimeout(watch);
      else expect();
      hear(data);
    };
    expect();
    let loaded = 0;
    const arrivals = setup.scripts.map(async (address) => {
      await loadScript(address);
      if (failed) return;
      expect();
      hear({ progress: (0.6 * ++loaded) / setup.scripts.length });
    });
    await Promise.all(arrivals);
    const pieces = /** @type {{runtimePieces?: string[]}} */ (globalThis).runtimePieces?.splice(0);
    worker.postMessage({ pieces, pack: setup.pack, player: setup.player });
  }

  boot().catch((error) => fail(error.message));
  return (request, ...values) => {
    if (failed) return;
    expect();
    worker?.postMessage([request, ...values]);
  };
}

/** @param {string} address */
function loadScript(address) {
  return new Promise((resolve, reject) => {
    const onerror = () => reject(new Error(`the file ${address} is missing`));
    document.head.append(Object.assign(document.createElement("script"), { src: address, onload: resolve, onerror }));
  });
}
