// The types and the documentation are in index.d.ts.

import * as packed from "./packed.js";
import * as wasm from "./septet_js.js";

const PIECE = 1 << 20;

const encoder = new TextEncoder();

/**
 * The wasm side trusts its arguments to be strings.
 * @param {unknown} value
 * @returns {string}
 */
function text(value) {
  if (typeof value !== "string") throw new TypeError(`expected a string, got ${typeof value}`);
  return value;
}

/** @type {typeof import("./index.d.ts").decode} */
export function decode(hex, options) {
  return packed.decode(text(hex), options);
}

/** @type {typeof import("./index.d.ts").inspect} */
export function inspect(input, options) {
  const files = Array.isArray(input) ? input : [{ name: undefined, content: input }];
  const reader = new wasm.Input(options);
  try {
    for (const { name, content } of files) {
      const bytes = content instanceof Uint8Array ? content : encoder.encode(text(content));
      reader.begin(name === undefined ? name : text(name), bytes.length);
      for (let start = 0; start < bytes.length; start += PIECE) reader.push(bytes.subarray(start, start + PIECE));
    }
  } catch (error) {
    reader.free();
    throw error;
  }
  return JSON.parse(reader.finish());
}

/** @type {typeof import("./index.d.ts").encode} */
export function encode(message) {
  return { parts: JSON.parse(wasm.encode(message)) };
}

/** @type {typeof import("./index.d.ts").join} */
export function join(pdus, options) {
  return JSON.parse(wasm.join(pdus.map(text), options));
}
