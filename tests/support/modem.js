// What the tests of the Modem view do again and again.

import { press, shows } from "./site.js";

export const THREE_PARTS = "北泵站水位正常，阀门已关闭。".repeat(11);

export const ready = (page, seconds) => shows(page.getByRole("status"), /^Ready$/, seconds);

export async function connect(page, name = /^Connect/) {
  await press(page, name);
  await ready(page);
}

export async function send(page, text) {
  await page.getByRole("textbox", { name: "Recipient", exact: true }).fill("+15550100100");
  await page.getByRole("textbox", { name: "Text", exact: true }).fill(text);
  await press(page, "Send");
}

/** Connects to the page's simulator, and opens its controls. */
export async function simulate(page) {
  await connect(page, "Connect to the simulator");
  await page.getByText("Events and faults").click();
}

/** The page shows a message before it has saved it. A transaction waits for those begun before it. */
export const savedRecords = (page) => page.evaluate(() => new Promise((read, failed) => {
  const opening = indexedDB.open("septet");
  opening.onerror = () => failed(opening.error);
  opening.onsuccess = () => {
    const reading = opening.result.transaction("messages", "readwrite").objectStore("messages").getAll();
    reading.onsuccess = () => read(reading.result.map((record) => JSON.parse(record)));
    opening.result.close();
  };
}));

export async function reloadOnceSaved(page) {
  await savedRecords(page);
  await page.reload();
}

export const sent = (page) => page.locator(".bubble.ours").first();
export const received = (page) => page.locator(".bubble:not(.ours)").first();
export const step = (page, name) => page.locator(".steps li").filter({ has: page.getByText(name, { exact: true }) });
