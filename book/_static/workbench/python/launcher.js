// Start Python, by the quickest way that is open. Only the first start can need the network.

import { Files } from "./files.js";
import { unpack } from "./gzip.js";
import { Session } from "./session.js";
import * as store from "./store.js";

// A worker that the browser has ended sends no word of it. A slow phone needs far less than this.
const LONGEST_START_MS = 120_000;
const LANGUAGE = document.documentElement.lang;

export class Launcher {
  #module; // the interpreter, compiled
  #snapshot; // Python's memory after its imports: see boot.js
  #snapshotName;
  #saving = Promise.resolve();

  constructor(listed) {
    this.files = new Files(listed);
    // Pyodide sets itself up by what the browser can do, so a new browser gets a new snapshot.
    // It is taken before a language is chosen, so both editions have the same.
    const { [LANGUAGE]: _, ...common } = listed;
    this.#snapshotName = `snapshot of ${new Files(common).names.sort().join(" ")} in ${navigator.userAgent}`;
  }

  /** Return a Session that is ready, or throw a Failure. `report` is given each phase. */
  async launch(report) {
    const files = await this.files.gather((bytes) => report({ phase: "downloading", ...bytes }));
    report({ phase: "starting" });
    this.#snapshot ??= await store.read(this.#snapshotName);
    try {
      return await this.#start(files).catch((error) => this.#startAfresh(files, error));
    } catch (error) {
      if (error.reason === "download") await this.files.dropDamaged();
      throw error;
    }
  }

  /** Clear the store of earlier releases. */
  async tidy(page) {
    await this.#saving;
    await store.keepOnly(page, [...this.files.names, this.#snapshotName]);
  }

  async #start(files) {
    const session = new Session(await unpack(files.worker));
    const given = { files, module: this.#module, snapshot: this.#snapshot, language: LANGUAGE };
    const timer = setTimeout(() => session.end(), LONGEST_START_MS);
    const started = session.call("start", given);
    const { module, snapshot } = await started.finally(() => clearTimeout(timer));
    this.#module = module;
    if (snapshot) this.#saving = this.#save(snapshot);
    return session;
  }

  async #startAfresh(files, error) {
    if (!this.#snapshot) throw error;
    console.warn("Python would not start from its snapshot.", error.message);
    this.#snapshot = null;
    await store.forget(this.#snapshotName);
    return this.#start(files);
  }

  async #save(snapshot) {
    this.#snapshot = snapshot;
    // Once it is on the disk it need not be held in memory.
    if (await store.keep(this.#snapshotName, snapshot)) this.#snapshot = null;
  }
}
