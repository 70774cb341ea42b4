import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

export const served = (...names) => join(process.env.SERVED, ...names);

export const offline = (folder) => pathToFileURL(served(folder, "report.html")).href;
export const stored = (...names) => JSON.parse(readFileSync(served(...names), "utf8"));

/** A test with a fresh page, which fails on any console error. */
export function pageTest(name, address, body, options = {}) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
    const errors = [];
    const requests = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.stack));
    page.on("request", (request) => requests.push(request.url()));
    page.setDefaultTimeout(300_000);
    await page.goto(new URL(address, process.env.SERVER).href);
    await body(page, requests);
    assert.deepEqual(errors, []);
    await page.close();
  });
}

/** The columns of a CSV file without quoted cells below its header. */
export function columns(...names) {
  const [header, ...lines] = readFileSync(served(...names), "utf8")
    .trim()
    .split(/\r?\n/);
  const rows = lines.map((line) => line.split(",").map(Number));
  const headings = JSON.parse(`[${header}]`);
  return Object.fromEntries(headings.map((name, i) => [name, rows.map((row) => row[i])]));
}

/** A chart, once it is drawn. */
export async function figure(page, name) {
  const found = page.locator(`figure[data-name=${JSON.stringify(name)}]`);
  await found.locator("canvas").first().waitFor();
  return found;
}

export const drawn = (chart) => chart.evaluate(({ plot }) => plot.data);

export const view = (chart) => chart.evaluate(({ plot }) => [plot.scales.x.min, plot.scales.x.max]);

/** Where a value of x is on the screen. */
export async function pointAt(chart, x) {
  await chart.scrollIntoViewIfNeeded();
  const area = await chart.locator(".u-over").boundingBox();
  const left = await chart.evaluate(({ plot }, value) => plot.valToPos(value, "x"), x);
  return [area.x + left, area.y + area.height / 2];
}

export async function drag(page, chart, from, to) {
  await page.mouse.move(...(await pointAt(chart, from)));
  await page.mouse.down();
  await page.mouse.move(...(await pointAt(chart, to)), { steps: 3 });
  await page.mouse.up();
}

export async function assertDownloads(page, folder, name) {
  const started = page.waitForEvent("download");
  await page.getByRole("link", { name, exact: true }).click();
  const download = await started;
  assert.equal(download.suggestedFilename(), name);
  assert.ok(readFileSync(await download.path()).equals(readFileSync(served(folder, name))));
}

export function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}
