// Compose with its bits, and the page as an instrument.

import assert from "node:assert/strict";
import { test } from "node:test";
import { clipboard, eventually, holds, press, shows, useSite } from "./support/site.js";

const open = useSite();
const HI = "0001000C91447700091032000002C834";
const box = (page, name) => page.getByRole("textbox", { name, exact: true });

test("Compose opens on an example, and a header element moves the fill bits", async (t) => {
  const page = await open(t, "#compose");
  await shows(page.locator(".septets"), /“G” is 0x47/);
  await page.getByText("Type and options").click();
  await page.getByLabel("Add a header element").selectOption({ label: "04  application ports, 8-bit" });
  await shows(page.locator(".sums"), /Fill bits: 2/);
});

test("a push is composed from just its own options, shared, and shown in its message's tree", async (t) => {
  const page = await open(t, "#compose");
  await page.getByText("Type and options").click();
  assert.equal(await box(page, "URL").count(), 0);
  await page.getByLabel("It carries").selectOption({ index: 1 });
  await box(page, "URL").fill("https://example.com/a?b=1&c=%20");
  await shows(page.locator(".tree"), /application\/vnd.wap.sic/);
  assert.equal(await page.getByLabel("Locking shift table").count(), 0);
  const pdu = await page.locator(".part pre").innerText();
  await press(page, "Copy link");
  await eventually(async () => assert.match(await clipboard(page), /#draft=/));
  const other = await open(t, new URL(await clipboard(page)).hash);
  assert.equal(await other.locator(".part pre").innerText(), pdu);
});

test("a decoded message opens in Compose, and is copied as an array", async (t) => {
  const page = await open(t, `#pdu=${HI}`);
  await press(page, "Edit in Compose");
  await holds(box(page, "Text"), "Hi");
  await page.getByLabel("Show as").selectOption({ label: "a Java array" });
  await press(page, "Copy");
  await eventually(async () => assert.match(await clipboard(page), /\(byte\) 0xC8, 0x34,\n};$/));
});

test("a coded field is changed by its meaning", async (t) => {
  const page = await open(t, `#pdu=${HI}`);
  await page.getByRole("treeitem").filter({ hasText: "TP-DCS" }).click();
  await page.getByLabel("Meaning").selectOption({ label: "08  UCS-2" });
  await holds(page.locator("#paste"), "0001000C9144770009103200080400480069");
});

test("on a laptop the text, the selected field and the septets are in sight together", async (t) => {
  const page = await open(t, "", { viewport: { width: 1366, height: 768 } });
  await page.getByRole("treeitem").filter({ hasText: "TP-DCS" }).click();
  for (const pane of [".content", ".detail", ".diagram"]) {
    const { y, height } = await page.locator(pane).boundingBox();
    assert.ok(y >= 0 && y + height <= 768, `${pane} ends at ${y + height}`);
  }
});

test("a log's causes filter its list, and a refused send does not arrive", async (t) => {
  const page = await open(t);
  const delivered = ["09:00:00", "10:00:00"].map((time) => `+CMT: "+15550100142",,"25/03/14,${time}+00"\nAt ${time}\n`).join("");
  await page.locator("#paste").fill(`AT+CMGS=15\n${HI}\n+CMS ERROR: 330\n${delivered}`);
  await page.getByLabel("Order").selectOption({ label: "newest first" });
  await shows(page.locator(".row").first(), /2025-03-14 10:00:00[^]*At 10/);
  await press(page, "+CMS ERROR 330 × 1");
  await shows(page.locator(".tally"), /^1 of 3 messages/);
  await page.getByText("Sequence diagram").click();
  await shows(page.locator(".arrow.refused"), /Phone, not sent[^]*330/);
});

test("Reference finds a code, and says what to try", async (t) => {
  const page = await open(t, "#reference");
  await page.getByLabel("Search").fill("throttled");
  await shows(page.locator(".found-codes"), /^SMPP 88 \(0x58\)\s+sent too fast[^]*Pause/);
});
