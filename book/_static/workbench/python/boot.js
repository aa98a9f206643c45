// Start Pyodide inside the worker, from bytes that the page has handed over.
//
// Importing SymPy is most of a start. So the first start copies Python's memory once the imports
// are done, and later ones begin from that snapshot. Pyodide marks its snapshots as private:
// its version is pinned, and a start that fails from a snapshot is repeated without one.

import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import { Failure } from "./failure.js";
import { unpack } from "./gzip.js";

const ARCHIVES = ["libraries", "epinb"];
const NOWHERE = "https://pyodide.invalid/"; // Pyodide wants an address. Nothing is sent to it.

// Past this, Python gets a MemoryError. Without it, a phone would close the whole tab.
const MOST_MEMORY = 512 * 2 ** 20;
const WASM_PAGE = 2 ** 16;

function limitMemory() {
  const grow = WebAssembly.Memory.prototype.grow;
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength + pages * WASM_PAGE > MOST_MEMORY) throw new RangeError("memory");
    return grow.call(this, pages);
  };
}

async function compile(interpreter) {
  const bytes = await unpack(interpreter);
  return WebAssembly.compile(bytes).catch((error) => {
    throw new Failure(error instanceof WebAssembly.CompileError ? "browser" : "start", error);
  });
}

/** Answer Pyodide's requests from memory. The worker then has no `fetch` that goes out. */
function replaceFetch(standardLibrary) {
  const library = [standardLibrary]; // It is handed out once, and then its memory is free.
  globalThis.fetch = async (address) =>
    new Response(String(address) === `${NOWHERE}python_stdlib.zip` ? library.pop() : null);
}

/** Pyodide copies a snapshot into its memory without making room, so we make it. */
async function instantiate(module, imports, snapshot) {
  const instance = await WebAssembly.instantiate(module, imports);
  const { memory } = instance.exports;
  const lacking = (snapshot?.byteLength ?? 0) - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / WASM_PAGE));
  return { module, instance };
}

function load(options, module) {
  return new Promise((resolve, reject) => {
    WebAssembly.instantiateStreaming = (_response, imports) => {
      const made = instantiate(module, imports, options._loadSnapshot);
      made.catch(reject); // Pyodide would only log this, and wait for ever.
      return made;
    };
    loadPyodide({
      indexURL: NOWHERE,
      lockFileContents: { info, packages: {} },
      createPyodideModule,
      env: {
        PYTHONPATH: ARCHIVES.map((role) => `/${role}.zip`).join(":"),
        PYTHONHASHSEED: "0", // SymPy then takes the same steps on every visit.
      },
      ...options,
    }).then(resolve, reject);
  });
}

function takeSnapshot(pyodide) {
  try {
    return new Blob([pyodide.makeMemorySnapshot()]);
  } catch (error) {
    console.warn(error); // Python works without one, and only starts more slowly.
    return null;
  }
}

/** Return Pyodide with epinb imported, and the compiled module and snapshot for the next start. */
export async function boot({ files, module, snapshot }) {
  limitMemory();
  const [compiled, memory, standardLibrary, ...archives] = await Promise.all([
    module ?? compile(files.interpreter),
    snapshot?.arrayBuffer(),
    ...["standard", ...ARCHIVES].map((role) => unpack(files[role])),
  ]);
  const fsInit = (FS) =>
    ARCHIVES.forEach((role, i) => {
      FS.writeFile(`/${role}.zip`, archives[i], { canOwn: true });
    });
  const from = memory ? { _loadSnapshot: memory } : { _makeSnapshot: true };
  replaceFetch(standardLibrary);
  const pyodide = await load({ fsInit, ...from }, compiled);
  if (memory) structuredClone(memory, { transfer: [memory] }); // Pyodide would hold on to it.
  pyodide.runPython("import epinb.workbench.page");
  return { pyodide, module: compiled, snapshot: memory ? null : takeSnapshot(pyodide) };
}

// polib reads files, so the archive is unpacked, and epinb is told where its catalogues now are.
const CHOOSE_LANGUAGE = `
def choose(code):
    import pathlib, sys, zipfile
    from epinb import language

    with zipfile.ZipFile("/language.zip") as archive:
        archive.extractall("/language")
    sys.path.append("/language")
    language.LOCALE = pathlib.Path("/language/locale")
    language.choose(code)

choose`;

/** Have Python speak the page's language, if the page lists a file for it. English needs none. */
export async function chooseLanguage(pyodide, { files, language }) {
  if (!files[language]) return;
  pyodide.FS.writeFile("/language.zip", await unpack(files[language]));
  pyodide.runPython(CHOOSE_LANGUAGE)(language);
}
