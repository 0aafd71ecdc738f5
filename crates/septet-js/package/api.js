// The types and the documentation are in index.d.ts.

import * as wasm from "./septet_js.js";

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
  return JSON.parse(wasm.decode(text(hex), options));
}

/** @type {typeof import("./index.d.ts").inspect} */
export function inspect(input, options) {
  const bytes = input instanceof Uint8Array ? input : new TextEncoder().encode(text(input));
  return JSON.parse(wasm.inspect(bytes, options));
}

/** @type {typeof import("./index.d.ts").encode} */
export function encode(message) {
  return { parts: JSON.parse(wasm.encode(message)) };
}

/** @type {typeof import("./index.d.ts").join} */
export function join(pdus, options) {
  return JSON.parse(wasm.join(pdus.map(text), options));
}
