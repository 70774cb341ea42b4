// Prints how long headless Chromium takes to open a report until all its plots are drawn.
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const times = [];
for (let round = 0; round < 5; round++) {
  const page = await browser.newPage();
  await page.goto("data:text/html,");
  const start = performance.now();
  await page.goto(pathToFileURL(process.argv[2]).href);
  await page.waitForFunction(() => {
    const figures = document.querySelectorAll("figure").length;
    return figures > 0 && document.querySelectorAll("canvas").length === figures;
  });
  times.push(performance.now() - start);
  await page.close();
}
await browser.close();
const median = times.sort((a, b) => a - b)[2];
console.log(`\nThe report of a million steps is drawn in ${(median / 1000).toFixed(2)} s.`);
