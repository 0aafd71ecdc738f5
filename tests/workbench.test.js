import assert from "node:assert/strict";
import { test } from "node:test";
import { clipboard, eventually, holds, press, shows, useSite } from "./support/site.js";

const open = useSite();
const HI = "0001000C91447700091032000002C834";
const field = (page, name) => page.getByRole("treeitem").filter({ hasText: name }).first();

test("it opens on an example whose fill bit is explained", async (t) => {
  const page = await open(t);
  await shows(page.locator(".summary"), /SMS-DELIVER from \+447700900123[^]*Joined from 2 parts/);
  await shows(page.locator(".sums"), /6 × 8 = 48 bits.*49 − 48 = 1/);
  await press(page, "Next →");
  await shows(page.locator(".stepper"), /“H” is 0x48: 1001000 from the top of 90/);
  await page.keyboard.press("ArrowRight");
  await shows(page.locator(".stepper"), /“e” is 0x65/);
});

test("a pasted PDU is decoded, and all panes share the selection", async (t) => {
  const page = await open(t);
  await page.locator("#paste").fill("00 01 00 0c 91 4477\n00091032 00 00 02 c834");
  await shows(page.locator(".content"), /^Hi$/);
  await page.locator('.octet[data-offset="15"] b').click();
  await shows(page.locator(".stepper"), /“i” is 0x69: 110100 from the bottom of 34, then 1 from the top of C8/);
  assert.deepEqual(await page.locator(".octet .selected").allInnerTexts(), ["1", "110100"]);
  await shows(page.getByRole("treeitem", { selected: true }), /Text/);

  await field(page, "First octet").click();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowDown"]) await page.keyboard.press(key);
  await shows(page.getByRole("treeitem", { selected: true }), /\.0\.\. \.\.\.\.\s*Header indicator/);
});

test("edits are encoded again with their lengths right, and undone", async (t) => {
  const page = await open(t, `#pdu=${HI}`);
  const box = page.locator("#paste");
  await field(page, "Text").click();
  await page.getByLabel("Value").fill("你好");
  await press(page, "Apply");
  await holds(box, "0001000C914477000910320008044F60597D");

  await field(page, "First octet").click();
  await press(page, "Flip bit 4 of octet 1, now 0");
  await holds(box, "0011000C914477000910320008A7044F60597D");
  await shows(page.locator(".summary"), /valid 24 hours/);

  await field(page, "Recipient").click();
  await page.getByLabel("Value").fill("555x");
  await press(page, "Apply");
  await shows(page.getByRole("alert"), /“x” cannot be part of a phone number/);
  await press(page, "Undo");
  await press(page, "Undo");
  await holds(box, HI);
});

test("a link is made only on request, and JSON can be copied", async (t) => {
  const page = await open(t);
  await page.locator("#paste").fill(HI);
  await shows(page.locator(".content"), /^Hi$/);
  assert.equal(new URL(page.url()).hash, "");
  await press(page, "Copy link");
  await eventually(async () => assert.ok((await clipboard(page)).endsWith(`/some/folder/#pdu=${HI}`)));
  await press(page, "Copy JSON");
  await eventually(async () => assert.equal(JSON.parse(await clipboard(page)).text, "Hi"));
});

test("composing counts, marks, offers and opens in the inspector", async (t) => {
  const page = await open(t, "#compose");
  await page.getByRole("textbox", { name: "Recipient", exact: true }).fill("+44 7700 900123");
  await page.getByRole("textbox", { name: "Text", exact: true }).fill("Hi");
  await shows(page.locator(".part pre"), new RegExp(`^AT\\+CMGS=15\n${HI}$`));

  await page.getByRole("textbox", { name: "Text", exact: true }).fill("It’s " + "a".repeat(70));
  await shows(page.locator(".meter"), /2 parts[^]*UCS-2/);
  assert.deepEqual(await page.locator(".meter mark").allInnerTexts(), ["’"]);
  await press(page, /Replace look-alikes/);
  await shows(page.locator(".meter"), /1 part[^]*75 septets/);

  await page.getByText("Type and options").click();
  await page.getByLabel("TP-PID").fill("300");
  await shows(page.locator(".output"), /Correct “TP-PID” first/);
  await page.getByLabel("TP-PID").fill("0x41");
  await page.getByLabel("Add a header element").selectOption({ label: "05  application ports, 16-bit" });
  await page.getByLabel("Destination port").fill("9204");
  await press(page, "Inspect");
  await shows(page.locator(".summary"), /replaces an earlier message[^]*port 9204[^]*It's a{70}/);
});

test("message text stays text, and what is invisible is shown", async (t) => {
  const text = [..."<img src=x>\u202Eab"].map((c) => c.charCodeAt(0).toString(16).padStart(4, "0")).join("");
  const page = await open(t, `#pdu=0001000C9144770009103200081C${text}`);
  await shows(page.locator(".content"), /^<img src=x>⟨U\+202E⟩ab$/);
  assert.equal(await page.locator("main img").count(), 0);
});

test("the language follows the browser, and both switches are remembered", async (t) => {
  const page = await open(t, "#reference", { locale: "zh-CN" });
  await shows(page.locator(".dcs"), /数据编码方案[^]*0x08: UCS-2/);
  await press(page, "English");
  await press(page, "Dark");
  await page.reload();
  await page.getByLabel("Language").selectOption("Turkish");
  await shows(page.locator(".alphabets"), /Ş/);
  assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");
});

test("a long Chinese CDMA message is composed, decoded again and converted", async (t) => {
  const text = "北泵站水位正常，阀门已关闭。".repeat(6);
  const page = await open(t, "#compose");
  await page.getByText("Type and options").click();
  await page.getByLabel("Layout").selectOption("CDMA transport layer");
  await page.getByRole("textbox", { name: "Recipient", exact: true }).fill("555 010-0142");
  await page.getByRole("textbox", { name: "Text", exact: true }).fill(text);
  await shows(page.locator(".output"), /Part 2 of 2\s[^]*AT\^HCMGS=\d+\n0000021005040702955686A85080/);
  const parts = (await page.locator(".part pre").allInnerTexts()).map((lines) => lines.split("\n")[1]);

  await page.getByRole("link", { name: "Decode" }).click();
  await page.locator("#paste").fill(parts.reverse().join("\n"));
  await shows(page.locator(".content"), new RegExp(`^${text}$`));
  await shows(page.locator(".septets"), /most significant bit first[^]*They start 5 bits into the octet/);
  await press(page, "As Android's CDMA form");
  await shows(page.locator(".summary"), /SMS-SUBMIT to 5550100142[^]*read as Android's CDMA form/);
});
