// SMPP PDUs, and captures of them.

const words = (...values) => Buffer.from(values.map((value) => value.toString(16).padStart(8, "0")).join(""), "hex");

export const smpp = (command, sequence, body) => Buffer.concat([words(16 + body.length, command, 0, sequence), Buffer.from(body, "latin1")]);

/** With data_coding 0. */
export const submit = (sequence, text) =>
  smpp(4, sequence, `\0\x05\0Depot\0\x01\x01447700900123${"\0".repeat(10)}${String.fromCharCode(text.length)}${text}`);

/** A pcap of raw IP. Each packet is the last octets of two addresses and a TCP payload, a second after the one before. */
export function capture(packets) {
  const sent = new Map();
  const frames = packets.map(([from, to, payload], index) => {
    const [length, sequence] = [40 + payload.length, sent.get(`${from} ${to}`) ?? 0];
    sent.set(`${from} ${to}`, sequence + payload.length);
    const ip = words(0x45000000 + length, 0, 0x40060000, 0xc0000200 + from, 0xc0000200 + to);
    const tcp = words(((0x1000 + from) << 16) + 0x1000 + to, sequence, 0, 0x5018ffff, 0);
    return Buffer.concat([words(1_700_000_000 + index, 0, length, length), ip, tcp, payload]);
  });
  return Buffer.concat([words(0xa1b2c3d4, 0x00020004, 0, 0, 0xffff, 101), ...frames]);
}
