/** The worker. It starts Python from the packed files, and then passes requests to `player.py`. */

const ORIGIN = "https://runtime.invalid/"; // Pyodide wants an address for its files, which `fetch` below answers
const EMPTY_ZIP = Uint8Array.from({ length: 22 }, (_, at) => [80, 75, 5, 6][at] ?? 0);

/** @type {[string, ...unknown[]][]} */
const waiting = [];
/** @type {((request: string) => {rest: number | null, seeking: boolean}) | undefined} */
let serve;
let timer = 0;
let seeking = false;

/** Undo `bundle.py`'s packing. @param {string[]} pieces */
async function unpack(pieces) {
  const parts = pieces.map((piece) => {
    const text = atob(piece);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return bytes;
  });
  const stream = new Blob(parts).stream().pipeThrough(new DecompressionStream("gzip"));
  const whole = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = whole.indexOf(10) + 1;
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(whole.subarray(0, at)));
  return Object.fromEntries(index.map(([name, size]) => [name, whole.subarray(at, (at += size))]));
}

/** @param {{pieces: string[], pack: string, player: unknown[]}} boot */
async function start({ pieces, pack, player }) {
  const [shared, own] = await Promise.all([unpack(pieces), unpack([pack])]).catch(() => {
    throw new Error("its files are damaged");
  });
  const text = (/** @type {string} */ name) => new TextDecoder().decode(shared[name]);
  const load = (/** @type {string} */ name) => import(`data:text/javascript,${encodeURIComponent(text(name))}`);
  // If its WebAssembly fails, Pyodide neither returns nor throws. So that is compiled here, where a failure shows.
  const compiled = await WebAssembly.compile(shared["pyodide.asm.wasm"]);
  WebAssembly.instantiateStreaming = async (_, imports) => ({
    module: compiled,
    instance: await WebAssembly.instantiate(compiled, imports).catch((error) => {
      fail(error);
      throw error;
    }),
  });
  // The standard library is written out as files, which import twice as fast as from its zip.
  self.fetch = async () => new Response(EMPTY_ZIP);
  const [loader, core] = await Promise.all([load("pyodide.mjs"), load("pyodide.asm.mjs")]);
  postMessage({ progress: 0.7 });
  const python = await loader.loadPyodide({
    indexURL: ORIGIN,
    packageBaseUrl: ORIGIN,
    createPyodideModule: core.default,
    lockFileContents: text("pyodide-lock.json"),
    env: { PYTHONDONTWRITEBYTECODE: "1", PYTHONPATH: "/lib/python3.14" },
    fsInit: async (/** @type {any} */ disk) => {
      for (const [path, bytes] of Object.entries({ ...shared, ...own })) {
        if (!path.startsWith("/")) continue;
        disk.mkdirTree(path.slice(0, path.lastIndexOf("/")));
        disk.writeFile(path, bytes, { canOwn: true });
      }
    },
  });
  postMessage({ progress: 0.85 });
  python.runPython("import gc; gc.disable()"); // importing makes many objects, and no garbage
  const obey = python.runPython("from anovarium.live.player import Player; Player")(...player).serve;
  python.runPython("gc.freeze(); gc.enable()");
  serve = (request) => ({ ...JSON.parse(obey(request)), heap: python._module.HEAPU8.length });
  work();
}

/** Serve one request or, if none waits, take the run a step further. */
function work() {
  if (!serve) return;
  // While the timeline is dragged, only its latest place matters.
  while (waiting[0]?.[0] === "seek" && waiting[1]?.[0] === "seek") waiting.shift();
  try {
    // A request is meant for the moment that is being sought, unless it gives that moment up.
    const held = seeking && !waiting.some(([name]) => ["pause", "seek", "open", "change"].includes(name));
    const answer = serve(JSON.stringify((held ? null : waiting.shift()) ?? ["tick"]));
    seeking = answer.seeking;
    postMessage(answer);
    if (waiting.length) plan(0);
    else if (answer.rest !== null) plan(answer.rest);
  } catch (error) {
    fail(error);
  }
}

/** @param {number} seconds */
function plan(seconds) {
  clearTimeout(timer);
  timer = setTimeout(work, 1000 * seconds);
}

/** @param {unknown} error */
function fail(error) {
  const lines = String(Object(error).message ?? error).trim().split("\n");
  postMessage({ failure: lines.at(-1) });
}

self.onmessage = ({ data }) => {
  if (!Array.isArray(data)) return void start(data).catch(fail);
  waiting.push(/** @type {[string]} */ (data));
  plan(0);
};

export {};
