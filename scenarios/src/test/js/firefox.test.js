// The main pages in Firefox. Playwright cannot drive a distribution's Firefox, so Puppeteer does.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

const PATIENCE = 300_000;
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: process.env.FIREFOX,
  timeout: PATIENCE,
  defaultViewport: { width: 1280, height: 900 },
});
after(() => browser.close());

function firefoxTest(name, address, body) {
  test(name, async () => {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.setDefaultTimeout(PATIENCE);
    await page.goto(new URL(address, process.env.SERVER).href);
    await body(page);
    assert.deepEqual(errors, []);
    await page.close();
  });
}

async function drawnFigure(page, name) {
  await page.waitForSelector(`figure[data-name="${name}"] canvas`);
  return page.$(`figure[data-name="${name}"]`);
}

firefoxTest(
  "a mailed report draws, and opens another trial",
  pathToFileURL(join(process.env.SERVED, "mailed", "report.html")).href,
  async (page) => {
    const response = await drawnFigure(page, "response T");
    const bluePixels = await response.evaluate(({ plot: { ctx } }) => {
      const { data } = ctx.getImageData(0, 0, ctx.canvas.width, ctx.canvas.height);
      return data.filter((red, i) => i % 4 === 0 && red < 40 && data[i + 2] > 160).length;
    });
    assert.ok(bluePixels > 200, `${bluePixels} pixels of the curve`);
    await page.click(".trials tbody tr:nth-child(3) button");
    assert.match(await page.$eval(".shown", (line) => line.textContent), /^Trial 2\b/);
  },
);

firefoxTest("the plots of a served transition zoom together", "?run=power", async (page) => {
  const command = await drawnFigure(page, "command F_V");
  const width = () => command.evaluate(({ plot }) => plot.scales.x.max - plot.scales.x.min);
  const before = await width();
  await (await drawnFigure(page, "controlled V")).press("+");
  assert.ok(Math.abs((await width()) / before - 0.5) < 1e-6);
});
