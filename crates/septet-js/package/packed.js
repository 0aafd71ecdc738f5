// The JavaScript half of `decode`: it writes the hex into wasm's memory, and builds the report from what
// src/packed.rs leaves there. The order of the keys is that of that file.

import * as wasm from "./septet_js.js";

/** @typedef {ReturnType<typeof import("./index.d.ts").decode>} Report */

const encoder = new TextEncoder();

/** Views of wasm's memory, which last until it grows. */
class Shared {
  constructor() {
    /** @type {string[][]} */
    this.names = JSON.parse(wasm.packedNames());
    const [digits, room, places] = wasm.sharedAddresses();
    const { buffer } = /** @type {WebAssembly.Memory} */ (wasm.sharedMemory());
    this.digits = new Uint8Array(buffer, digits, room);
    this.places = new Uint32Array(buffer, places, 3);
    this.words = new Uint32Array(buffer);
    this.utf16 = utf16Reader(buffer);
  }
}

/**
 * @param {ArrayBuffer} buffer
 * @returns {(start: number, end: number) => string}
 */
function utf16Reader(buffer) {
  // Node's `TextDecoder` is several times slower than its `Buffer`.
  const bytes = globalThis.Buffer?.from(buffer);
  if (bytes) return (start, end) => bytes.toString("utf16le", start, end);
  const decoder = new TextDecoder("utf-16le", { ignoreBOM: true });
  return (start, end) => decoder.decode(new Uint8Array(buffer, start, end - start));
}

/** @type {Shared | undefined} */
let current;

function shared() {
  if (!current?.digits.length) current = new Shared();
  return current;
}

class Reader {
  /** @param {Shared} shared */
  constructor({ places, words, utf16 }) {
    this.words = words;
    this.next = places[0] / words.BYTES_PER_ELEMENT;
    this.strings = utf16(places[1], places[1] + 2 * places[2]);
    this.at = 0;
  }

  /** Whether the next key has a value. If not, it is passed over. */
  hasNext() {
    if (this.words[this.next] !== 0) return true;
    this.next++;
    return false;
  }

  number() {
    return this.words[this.next++] - 1;
  }

  string() {
    return this.strings.slice(this.at, (this.at += this.number()));
  }
}

/**
 * Each key is spelt out, because the engine is much slower to store under a name that it takes from a list.
 * @param {Shared} shared
 * @param {string} given The hex that was decoded.
 */
function unpack(shared, given) {
  const [reader, { names }] = [new Reader(shared), shared];
  /** @type {Record<string, unknown>} */
  const report = {};
  report.hex = reader.hasNext() ? reader.string() : given;
  report.layout = names[0][reader.number()];
  report.direction = names[1][reader.number()];
  report.line = reader.number();
  if (reader.hasNext()) report.type = names[2][reader.number()];
  if (reader.hasNext()) report.smsc = reader.string();
  if (reader.hasNext()) report.address = reader.string();
  if (reader.hasNext()) report.reference = reader.number();
  if (reader.hasNext()) report.pid = reader.number();
  if (reader.hasNext()) report.dcs = reader.number();
  if (reader.hasNext()) report.encoding = names[3][reader.number()];
  if (reader.hasNext()) report.timestamp = reader.string();
  if (reader.hasNext()) report.text = reader.string();
  if (reader.hasNext()) report.data = reader.string();
  if (reader.hasNext()) report.concat = { reference: reader.number(), total: reader.number(), sequence: reader.number() };
  if (reader.hasNext()) report.ports = { destination: reader.number(), source: reader.number() };
  report.findings = [];
  return /** @type {Report} */ (/** @type {unknown} */ (report));
}

/** @param {string} hex */
function decodeWithoutOptions(hex) {
  const { read, written } = encoder.encodeInto(hex, shared().digits);
  return read === hex.length ? wasm.decodeShared(written) : wasm.decode(hex, undefined);
}

/** @type {typeof import("./index.d.ts").decode} */
export function decode(hex, options) {
  const json = options === undefined ? decodeWithoutOptions(hex) : wasm.decode(hex, options);
  return json === undefined ? unpack(shared(), hex) : JSON.parse(json);
}
