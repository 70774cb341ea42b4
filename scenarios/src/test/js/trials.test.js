// The pages of set-point and band runs. BrowserTest.java makes the runs and starts the server.
import assert from "node:assert/strict";
import {
  assertDownloads,
  assertNear,
  columns,
  drag,
  drawn,
  figure,
  offline,
  pageTest,
  pointAt,
  stored,
  view,
} from "./browser.js";

const reactor = stored("reactor", "summary.json").tracking;

async function assertOpensTheWorst(page) {
  await figure(page, "response T");
  assert.equal(await page.locator(".trials tbody tr").count(), reactor.trials);
  const overshoots = reactor.listed.map((trial) => trial.overshoot);
  const worst = overshoots.indexOf(Math.max(...overshoots));
  await page.getByRole("button", { name: /^Overshoot/ }).click();
  await page.locator(".trials tbody button").first().click();
  await page.locator(".shown", { hasText: new RegExp(`^Trial ${worst}\\b`) }).waitFor();
  const [, , setPoints] = await drawn(await figure(page, "response T"));
  const responses = columns("reactor", "responses.csv");
  const wanted = responses.set_point.filter((_, row) => responses.trial[row] === worst);
  assertNear(setPoints[0], wanted[0], 1e-4);
  assertNear(setPoints.at(-1), wanted.at(-1), 1e-4);
}

pageTest("the trials sort, and the worst opens", "?run=reactor", assertOpensTheWorst);
pageTest("so they do in a report that was mailed alone", offline("mailed"), assertOpensTheWorst);
pageTest(
  "a mailed report has the Modelica package, and survives a missing file",
  offline("mailed"),
  async (page) => {
    await assertDownloads(page, "reactor", "modelica.zip");
    const opened = page.waitForEvent("popup");
    await page.getByRole("link", { name: "system.ssp" }).click();
    await opened;
    assert.equal(page.url(), offline("mailed"));
  },
);

for (const [run, words] of [
  ["reactor", ["The tolerance of T", "Peak sensitivity Ms", "Mean error", "Travel of Tc"]],
  ["house", ["T in its band", "Cost", "Travel of power"]],
]) {
  pageTest(
    `the first screen of ${run} has the requirements and the PID`,
    `?run=${run}`,
    async (page) => {
      for (const text of words) {
        const { y, height } = await page
          .getByRole("rowheader", { name: text })
          .first()
          .boundingBox();
        assert.ok(y + height < 900, text);
      }
      assert.equal(await page.locator(".glance .not-met").count(), 0);
    },
  );
}

pageTest(
  "the slowest trial is the same in the plot, the table and the CSV",
  "?run=reactor",
  async (page) => {
    const times = reactor.listed.map((trial) => trial.settlingTime);
    assert.equal(times[reactor.example.trial], reactor.track[0].settlingTime.max);
    const filed = columns("reactor", "trials.csv").settling_time;
    assert.deepEqual(filed, times);
    await page.getByText(`Trial ${reactor.example.trial}, the slowest to settle`).waitFor();
  },
);

pageTest("the sensitivity peaks at the reported Ms", "?run=reactor", async (page) => {
  const [frequencies, sizes] = await drawn(await figure(page, "sensitivity"));
  assertNear(Math.max(...sizes), stored("reactor", "summary.json").margins.loop.sensitivity, 1e-9);
  assertNear(frequencies.at(-1), 0.5 / stored("reactor", "summary.json").plant.step, 1e-9);
});

pageTest(
  "a forecast is exact in the first trial, and wrong in some other",
  "?run=house",
  async (page) => {
    const errors = [];
    for (let trial = 0; trial < 8; trial++) {
      await page.getByRole("button", { name: `Open ${trial}`, exact: true }).click();
      const [, measured, told] = await drawn(await figure(page, "disturbance Tout"));
      errors.push(
        Math.max(...told.map((value, i) => Math.abs((value ?? measured[i]) - measured[i]))),
      );
    }
    assertNear(errors[0], 0, 1e-4);
    assert.ok(Math.max(...errors) > 0.3, String(errors));
  },
);

pageTest("a command on a limit of 0 reads 0", "?run=house", async (page) => {
  const command = await figure(page, "command power");
  const [time, values] = await drawn(command);
  const row = values.findIndex(
    (_, i) => i > 5 && values.slice(i - 5, i + 5).every((value) => value < 1e-6),
  );
  await page.mouse.move(...(await pointAt(command, time[row])));
  assert.equal(await command.locator(".legend b").textContent(), "0");
});

pageTest(
  "a failed run says what failed, and a long trial keeps its peaks",
  "?run=long",
  async (page) => {
    await page
      .locator(".glance tr", { hasText: "The settling of T" })
      .getByText("Not met")
      .waitFor();
    await page.getByText("the first that did not pass").waitFor();
    const trace = columns("long", "controlled.csv");
    assert.ok(trace.time.length > 20_000);
    const [time, commands] = await drawn(await figure(page, "command Tc"));
    assert.ok(time.length < 20_000);
    assertNear(time.at(-1), trace.time.at(-1), 1e-6);
    for (const end of [Math.min, Math.max])
      assertNear(
        end(...commands),
        trace.u_Tc.reduce((a, b) => end(a, b)),
        1e-4,
      );
  },
);

pageTest(
  "compared runs have their folders' names, and share their axes",
  "?run=reactor&run=long",
  async (page) => {
    await page.locator("h1").nth(1).waitFor();
    assert.deepEqual(await page.locator("h1").allTextContents(), ["reactor", "long"]);
    assert.equal(await page.title(), "reactor and long");
    const charts = page.locator('figure[data-name="response T"]:has(canvas)');
    await charts.nth(1).waitFor();
    const [left, right] = await charts.all();
    const heights = (chart) => chart.evaluate(({ plot }) => [plot.scales.y.min, plot.scales.y.max]);
    await page.mouse.move(...(await pointAt(left, 9000)));
    assert.equal(await left.locator(".legend b").first().textContent(), "");
    assert.notEqual(await right.locator(".legend b").first().textContent(), "");
    await drag(page, left, 500, 5000);
    assertNear((await view(right))[1], 5000, 100);
    assert.deepEqual(await heights(left), await heights(right));
  },
);

pageTest(
  "on a phone two fingers zoom, and compared plots are wide",
  "?run=reactor&run=long",
  async (page) => {
    const response = page.locator('figure[data-name="response T"]:has(canvas)').first();
    await response.scrollIntoViewIfNeeded();
    const { x, y, width } = await response.locator(".u-over").boundingBox();
    assert.ok(width > 220);
    const [, whole] = await view(response);
    const device = await page.context().newCDPSession(page);
    const fingers = (type, apart) =>
      device.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: [-1, 1].map((side) => ({ x: x + width / 2 + side * apart, y: y + 50 })),
      });
    await fingers("touchStart", 30);
    await fingers("touchMove", 90);
    await page.waitForFunction(
      ([chart, end]) => chart.plot.scales.x.max < end,
      [await response.elementHandle(), whole],
    );
    const [from, to] = await view(response);
    assertNear((to - from) / whole, 1 / 3, 0.02);
    await page.getByText("Scroll the table sideways").filter({ visible: true }).first().waitFor();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
  },
  { viewport: { width: 360, height: 700 }, hasTouch: true },
);

pageTest("another run's plots are named as such", "?run=mixed", async (page) => {
  await page.getByText("its plots do not fit its summary").waitFor();
  assert.equal(await page.locator("figure").count(), 0);
});

for (const [run, name] of [
  ["first-release", "diagram"],
  ["second-release", "response"],
]) {
  pageTest(`a folder of the ${run} still shows`, `?run=${run}`, async (page) => {
    assert.equal(await page.locator(".verdict").textContent(), stored(run, "summary.json").verdict);
    await page.locator(`figure[data-name^="${name}"] canvas`).first().waitFor();
  });
}
