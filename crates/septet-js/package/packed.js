// Builds a report from the string that src/packed.rs writes. The marks and the order of the keys are those of that file.

const [ABSENT, NUMBER, STRING, AS_GIVEN, EMPTY_LIST, OBJECT] = Array.from('-#"=[(', (mark) => mark.charCodeAt(0));

class Reader {
  /**
   * @param {string} packed
   * @param {string} given
   */
  constructor(packed, given) {
    this.packed = packed;
    this.given = given;
    this.at = 0;
  }

  /** Whether the next key has a value. If not, it is passed over. */
  hasNext() {
    if (this.packed.charCodeAt(this.at) !== ABSENT) return true;
    this.at++;
    return false;
  }

  /**
   * @param {(reader: Reader) => object} [readObject]
   * @returns {unknown}
   */
  value(readObject) {
    switch (this.packed.charCodeAt(this.at++)) {
      case STRING: {
        const length = this.number();
        return this.packed.slice(this.at, (this.at += length));
      }
      case NUMBER:
        return this.number();
      case AS_GIVEN:
        return this.given;
      case EMPTY_LIST:
        return [];
      default:
        return readObject?.(this);
    }
  }

  number() {
    const { packed, at } = this;
    this.at += 3;
    return (packed.charCodeAt(at) << 14) | (packed.charCodeAt(at + 1) << 7) | packed.charCodeAt(at + 2);
  }
}

// Each key is spelt out, because the engine is much slower to store under a name that it takes from a list.

/** @param {Reader} reader */
function readReport(reader) {
  /** @type {Record<string, unknown>} */
  const report = {};
  if (reader.hasNext()) report.hex = reader.value();
  if (reader.hasNext()) report.layout = reader.value();
  if (reader.hasNext()) report.direction = reader.value();
  if (reader.hasNext()) report.line = reader.value();
  if (reader.hasNext()) report.type = reader.value();
  if (reader.hasNext()) report.smsc = reader.value();
  if (reader.hasNext()) report.address = reader.value();
  if (reader.hasNext()) report.reference = reader.value();
  if (reader.hasNext()) report.pid = reader.value();
  if (reader.hasNext()) report.dcs = reader.value();
  if (reader.hasNext()) report.encoding = reader.value();
  if (reader.hasNext()) report.timestamp = reader.value();
  if (reader.hasNext()) report.text = reader.value();
  if (reader.hasNext()) report.data = reader.value();
  if (reader.hasNext()) report.concat = reader.value(readConcat);
  if (reader.hasNext()) report.ports = reader.value(readPorts);
  if (reader.hasNext()) report.findings = reader.value();
  return report;
}

/** @param {Reader} reader */
function readConcat(reader) {
  /** @type {Record<string, unknown>} */
  const concat = {};
  if (reader.hasNext()) concat.reference = reader.value();
  if (reader.hasNext()) concat.total = reader.value();
  if (reader.hasNext()) concat.sequence = reader.value();
  return concat;
}

/** @param {Reader} reader */
function readPorts(reader) {
  /** @type {Record<string, unknown>} */
  const ports = {};
  if (reader.hasNext()) ports.destination = reader.value();
  if (reader.hasNext()) ports.source = reader.value();
  return ports;
}

/** @param {string} report Packed, or JSON. */
export function isPacked(report) {
  return report.charCodeAt(0) === OBJECT;
}

/**
 * @param {string} packed
 * @param {string} given The hex that was decoded.
 */
export function unpack(packed, given) {
  return /** @type {ReturnType<typeof import("./index.d.ts").decode>} */ (new Reader(packed, given).value(readReport));
}
