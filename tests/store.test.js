// The messages that the browser keeps: on the disk, across tabs, and counted in the title.

import assert from "node:assert/strict";
import { test } from "node:test";
import { received, savedRecords, send, sent, simulate } from "./support/modem.js";
import { eventually, press, shows, useSite, watch } from "./support/site.js";

const open = useSite();
const states = async (page) => (await savedRecords(page)).flatMap((record) => record.sending?.state ?? []);

async function anotherTab(t, first) {
  const page = await first.context().newPage();
  watch(t, page);
  await page.goto(first.url());
  return page;
}

test("each write is strictly durable, and a refusal of lasting storage is told", async (t) => {
  const page = await open(t, "#modem");
  await page.evaluate(() => {
    const put = IDBObjectStore.prototype.put;
    window.durabilities = new Set();
    IDBObjectStore.prototype.put = function (...values) {
      window.durabilities.add(this.transaction.durability);
      return put.apply(this, values);
    };
    navigator.storage.persist = async () => false;
  });
  await simulate(page);
  await send(page, "On the disk");
  await shows(received(page), /On the disk/);
  await shows(page.locator(".mailbox"), /not granted lasting storage/);
  assert.deepEqual(await page.evaluate("[...durabilities]"), ["strict"]);
});

test("the title counts the messages that came while the tab was hidden", async (t) => {
  const page = await open(t, "#modem");
  const title = await page.title();
  const titleIs = (wanted) => eventually(async () => assert.equal(await page.title(), wanted));
  const setHidden = (value) => page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
  }, value);
  await simulate(page);
  await setHidden(true);
  await press(page, "Receive a long message");
  await shows(received(page), /北泵站[^]*once more/);
  await send(page, "Hi");
  await shows(sent(page), /Delivered/);
  // Neither parts nor status reports count.
  await titleIs(`(2) ${title}`);
  await setHidden(false);
  await titleIs(title);
});

test("a send belongs to its tab until that closes, and another cannot erase it meanwhile", async (t) => {
  const first = await open(t, "#modem");
  await simulate(first);
  await press(first, "Receive a test alert");
  await shows(received(first), /warning system[^]*No action is needed/);
  await first.getByLabel("Sends get no answer").check();
  await first.getByLabel("Ask for a report").uncheck();
  await first.getByRole("textbox", { name: "Recipient", exact: true }).fill("+15550100142");
  await first.getByRole("textbox", { name: "Text", exact: true }).fill("Under way");
  await press(first, "Send");
  await shows(first.getByRole("log"), /Ctrl-Z/);

  const second = await anotherTab(t, first);
  await shows(sent(second), /Sending part 1 of 1/);
  second.once("dialog", (dialog) => dialog.accept());
  await press(second, "Erase all");
  await received(first).waitFor({ state: "detached" });
  assert.deepEqual(await states(second), ["sending"]);
  assert.doesNotMatch(await sent(second).innerText(), /unknown|again|Cancel/);

  await first.close();
  await shows(sent(second), /Outcome unknown/);
});

test("a tab that is behind neither sends a message again nor overwrites its record", async (t) => {
  const first = await open(t, "#modem");
  await simulate(first);
  await first.getByLabel("Simulated network").selectOption({ label: "no signal" });
  await send(first, "Once only");
  await eventually(async () => assert.deepEqual(await states(first), ["not-sent"]));
  const [stale] = await Promise.all([first.waitForEvent("download"), press(first, "Export")]);

  await first.context().addInitScript(() => delete window.BroadcastChannel);
  const [second, third] = [await anotherTab(t, first), await anotherTab(t, first)];
  await simulate(second);
  await shows(sent(third), /Not sent/);
  await first.getByLabel("Simulated network").selectOption({ label: "at home" });
  await press(first, "Resume");
  await shows(sent(first), /Delivered/);

  await third.locator("input[type=file]").setInputFiles(await stale.path());
  await shows(third.getByRole("alert"), /imported/);
  assert.deepEqual(await states(first), ["sent"]);
  await press(second, "Resume");
  await shows(second.getByRole("alert"), /Another tab has tried this message/);
  assert.doesNotMatch(await second.getByRole("log").innerText(), /CMGS/);
});
