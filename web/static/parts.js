// Loads the parts of the wasm on demand. `cargo xtask dist` adds a line for each part, with its files.

import { initSync } from "./main.js";

/** @type {Map<string, Promise<unknown>>} */
const linked = new Map();
/** @type {unknown} */
let failure;

export const latestFailure = () => failure;

/** Once the main file runs, this only returns its exports. */
const mainExports = () => initSync();

/**
 * A file links itself: it puts its functions into the main file's table, and its data into the memory.
 * @param {string} file
 */
async function link(file) {
  const response = await fetch(new URL(`${file}.wasm`, import.meta.url));
  if (!response.ok) throw Object.assign(new Error(`HTTP ${response.status}`), { status: response.status });
  await WebAssembly.instantiate(await response.arrayBuffer(), { __wasm_split: mainExports() });
}

/**
 * Parts share files, and linking one again would reset its data.
 * @param {string} file
 */
function linkOnce(file) {
  if (!linked.has(file)) {
    const forget = (/** @type {unknown} */ error) => {
      linked.delete(file);
      throw error;
    };
    linked.set(file, link(file).catch(forget));
  }
  return linked.get(file);
}

/**
 * What the wasm calls to load a part. It passes a function to call back, by its place in the table.
 * @param {string[]} files
 * @returns {(callback: number, context: number) => Promise<void>}
 */
export function loader(files) {
  return async (callback, context) => {
    const results = await Promise.allSettled(files.map(linkOnce));
    const refused = results.find((result) => result.status === "rejected");
    failure = refused?.reason ?? failure;
    mainExports().__indirect_function_table.get(callback)(context, !refused);
  };
}
