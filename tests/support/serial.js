// Gives Chromium's own navigator.serial a port: `septet simulate` on a pty, shown to the browser by umockdev.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { ROOT, eventually, launchOptions, serve, watch, which } from "./site.js";

const SEPTET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/septet");

// umockdev's preload holds a mutex around every open() and does not reset it on fork(). Chromium forks its network
// service from a process full of threads, and the child opens /dev/null: if another thread had the mutex, the child
// waits for ever and no page loads. Every other child comes from a zygote, which has one thread.
const NO_FORK_AMONG_THREADS = "--enable-features=NetworkServiceInProcess2";

/** Chromium ignores a feature that it does not know, so a new name for it would bring the hang back unnoticed. */
async function assertNoNetworkProcess(context) {
  const devtools = await context.browser().newBrowserCDPSession();
  const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
  assert.ok(!processInfo.some(({ type }) => type.includes("NetworkService")), `${NO_FORK_AMONG_THREADS} has no effect`);
}

function describeDevice(link) {
  // Chromium only lists devices whose numbers belong to a serial driver.
  const [, major, minor] = readFileSync("/proc/tty/drivers", "utf8").match(/ (\d+) +(\d+)\S* +serial$/m);
  const properties = {
    SUBSYSTEM: "tty", DEVNAME: link, MAJOR: major, MINOR: minor,
    ID_VENDOR_ID: "1209", ID_MODEL_ID: "0001", ID_MODEL_ENC: "TestModem", ID_SERIAL_SHORT: "T1",
  };
  const lines = Object.entries(properties).map(([name, value]) => `E: ${name}=${value}\n`);
  return `P: /devices/virtual/tty/ttyFAKE0\n${lines.join("")}`;
}

function grant(origin) {
  const port = { name: "TestModem", vendor_id: 0x1209, product_id: 1, serial_number: "T1" };
  const granted = { [`${origin},*`]: { setting: { "chosen-objects": [port] } } };
  return JSON.stringify({ profile: { content_settings: { exceptions: { serial_chooser_data: granted } } } });
}

/** A page on the Modem view with one granted port. `plug` starts a modem behind it, and `unplug` kills it. */
export async function openWithPort(t) {
  const site = await serve();
  const folder = mkdtempSync(join(tmpdir(), "septet-"));
  const [link, device, launcher, profile] = ["modem", "device", "chromium", "profile"].map((name) => join(folder, name));
  const options = launchOptions();
  options.args.push(NO_FORK_AMONG_THREADS);
  writeFileSync(device, describeDevice(link));
  // Playwright talks on descriptors 3 and 4, which umockdev-run closes, so they pass it as 0 and 1.
  const browser = `exec "${options.executablePath}" "$@" 3<&0 4>&1 </dev/null >&2`;
  const script = `#!/bin/sh\nexec "${which("umockdev-run")}" -d "${device}" -- sh -c '${browser}' sh "$@" <&3 >&4\n`;
  writeFileSync(launcher, script, { mode: 0o755 });
  mkdirSync(join(profile, "Default"), { recursive: true });
  writeFileSync(join(profile, "Default/Preferences"), grant(site.origin));

  let modem;
  const unplug = async () => {
    if (modem?.kill()) await once(modem, "exit");
    modem = undefined;
  };
  const plug = async (...flags) => {
    modem = spawn(SEPTET, ["simulate", "--link", link, ...flags], { stdio: "ignore" });
    await eventually(() => accessSync(link));
  };
  const context = await chromium.launchPersistentContext(profile, { ...options, executablePath: launcher, locale: "en-GB" });
  t.after(async () => {
    await Promise.all([unplug(), context.close()]);
    site.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  const page = await context.newPage();
  watch(t, page);
  await page.goto(`${site.url}#modem`);
  await assertNoNetworkProcess(context);
  return { page, site, plug, unplug };
}
