// What a hosted copy promises: offline use, updates, privacy, access for all, and a second browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { openWithPort } from "./support/serial.js";
import { eventually, press, serve, shows, useSite, which } from "./support/site.js";

const open = useSite();
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const visit = (page, name) => page.getByRole("link", { name, exact: true }).click();
const example = (page, label) => page.getByLabel("Examples").selectOption({ label });

async function loopBack(page, text) {
  await page.getByRole("textbox", { name: "Recipient", exact: true }).fill("+15550100100");
  await page.getByRole("textbox", { name: "Text", exact: true }).fill(text);
  await press(page, "Send");
  await shows(page.locator(".bubble:not(.ours)").first(), new RegExp(text));
}

/** Puts each view into a busy state, and calls `look` there. */
async function tour(page, look) {
  await page.getByRole("treeitem").nth(1).click();
  await look("a PDU");
  await example(page, "A transcript with error 304");
  await page.getByText("Sequence diagram").click();
  await press(page, "Line 2");
  await press(page, "Compare");
  await look("a log");
  await press(page, "Stop comparing");
  await page.locator("#paste").fill(`sent 0001000C91447700091032000002C834\nfirmware ${"9f86d081884c7d65".repeat(4)}`);
  await page.locator(".passed-over").waitFor();
  await look("marks");
  await page.locator("#paste").fill("C8329BFD065DDF723619");
  await page.getByRole("combobox", { name: "Fill bits" }).waitFor();
  await look("user data");
  for (const label of ["Broken: the fill bit left out", "EMS: a picture and formatting", "An MMS notification"]) {
    await example(page, label);
    await look(label);
  }
  await visit(page, "Compose");
  await page.getByRole("textbox", { name: "Recipient", exact: true }).fill("+15550100142");
  await page.getByRole("textbox", { name: "Text", exact: true }).fill("It’s fine");
  await page.getByText("Type and options").click();
  await page.getByLabel("Add a header element").selectOption({ index: 1 });
  await look("Compose");
  await visit(page, "Modem");
  await page.getByText("Line settings").click();
  await look("Modem");
  await press(page, "Connect to the simulator");
  await page.getByText("Events and faults").click();
  await loopBack(page, "Hi");
  await press(page, "Read stored messages");
  await look("Modem, connected");
  await press(page, /^Lock the SIM/);
  await press(page, "Save a report");
  await page.locator(".report").waitFor();
  await look("Modem, checked");
  await visit(page, "Reference");
  await page.locator(".way").waitFor();
  await look("Reference");
}

for (const [colorScheme, width] of [["light", 1280], ["dark", 360]]) {
  test(`axe finds nothing serious and nothing overflows, in ${colorScheme} at ${width} px`, async (t) => {
    const page = await open(t, "", { colorScheme, viewport: { width, height: 800 } });
    await page.evaluate(AXE);
    const problems = [];
    await tour(page, async (view) => {
      const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      problems.push(...serious.map(({ id, nodes }) => `${view}: ${id} at ${nodes[0].target}`));
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) problems.push(`${view}: overflows`);
    });
    assert.deepEqual(problems, []);
  });
}

test("a PDU can be pasted, explored and changed by keyboard alone", async (t) => {
  const page = await open(t);
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      assert.ok(presses < 80, `${selector} is out of the keyboard's reach`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("#paste");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("0001000C91447700091032000002C834");
  await tabTo("[role=tree]");
  for (const key of ["End", "ArrowUp"]) await page.keyboard.press(key);
  await tabTo(".editor textarea");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("Keys\n");
  await shows(page.locator(".content"), /^Keys$/);
  await tabTo("a[href='#modem']");
  await page.keyboard.press("Enter");
  await tabTo(".connect .toolbar button");
  await page.keyboard.press("Enter");
  await shows(page.getByRole("status"), /^Ready$/);
});

test("nothing but its own code is requested once the page has loaded, and the policy would stop it", async (t) => {
  const page = await open(t, "", { serviceWorkers: "block" });
  const [origin, requests, other] = [new URL(page.url()).origin, [], await serve()];
  t.after(() => other.close());
  page.on("request", (request) => requests.push(request.url()));
  await page.reload();
  await page.locator(".summary").waitFor();
  await page.waitForLoadState("networkidle");
  assert.ok(requests.length > 3 && requests.every((url) => url.startsWith(`${origin}/some/folder/`)), `${requests}`);

  requests.length = 0;
  await page.evaluate(() => {
    window.refused = [];
    document.addEventListener("securitypolicyviolation", (event) => window.refused.push(event.effectiveDirective));
  });
  await tour(page, () => {});
  // The browser asks for the icon again whenever the fragment changes.
  const isOwn = (url) => /^(icon\.svg|code-\w+\/\w+\.wasm)$/.test(url.replace(`${origin}/some/folder/`, ""));
  assert.deepEqual([requests.filter((url) => !isOwn(url)), await page.evaluate("refused")], [[], []]);
  await assert.rejects(page.evaluate((url) => fetch(url, { mode: "no-cors" }), other.url));
  await eventually(async () => assert.deepEqual(await page.evaluate("refused"), ["connect-src"]));
});

test("a failure to load is explained", async (t) => {
  const page = await open(t, "", { serviceWorkers: "block" });
  await page.route("**/*.wasm", (route) => route.abort());
  await page.reload();
  await shows(page.locator("#loading"), /A workbench for SMS PDUs[^]*could not start[^]*TypeError/);
});

test("it is installable, updates without cutting the modem or losing messages, and works offline", async (t) => {
  const { page, site, plug } = await openWithPort(t);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const devtools = await page.context().newCDPSession(page);
  assert.deepEqual((await devtools.send("Page.getInstallabilityErrors")).installabilityErrors, []);
  await page.reload();
  await plug();
  await press(page, /^Connect/);
  await loopBack(page, "Before");

  const release = () => page.locator("meta[name=release]").getAttribute("content");
  const old = await release();
  site.rewrite = (name, content) => (/html$|^worker/.test(name) ? content.toString().replace(old, "newer") : content);
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update().then(() => {}));
  await page.getByText("A new version").waitFor();
  await loopBack(page, "After");

  site.close();
  await page.reload();
  await shows(page.locator(".conversations"), /After[^]*Before/);
  assert.equal(await release(), "newer");
});

test("Decode and Compose work in Firefox", async (t) => {
  const site = await serve();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: which("firefox-esr") });
  t.after(() => browser.close().finally(site.close));
  const page = await browser.newPage();
  const says = (selector, pattern) => eventually(async () => assert.match(await page.$eval(selector, (node) => node.innerText), pattern));
  await page.goto(`${site.url}#pdu=0041000C914477000910320000090500032A02019069`);
  await says(".content", /^Hi$/);
  await says(".sums", /49 − 48 = 1/);
  await page.click('.octet[data-offset="21"] b');
  await says(".stepper", /“i” is 0x69/);
  await page.click("a[href='#compose']");
  await page.waitForSelector(".draft");
  for (const [input, text] of [[".draft input", "+15550100142"], [".draft textarea", "你好"]]) {
    await page.$eval(input, (example) => example.select());
    await page.type(input, text);
  }
  await says(".part pre", /^AT\+CMGS=17\n0001000B915155100041F20008044F60597D$/);
});
