// BrowserTest.java makes the runs, starts the servers and runs this file.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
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
  served,
  view,
} from "./browser.js";

const summary = JSON.parse(readFileSync(served("power", "summary.json"), "utf8"));

async function assertDrawsTrace(page, name, run, curves) {
  const trace = columns("power", `${run}.csv`);
  const [time, ...lines] = await drawn(await figure(page, name));
  const rows = time.map((at) =>
    Math.round((at + summary[run].example.switchedAt) / summary.plant.step),
  );
  assert.deepEqual([rows[0], rows.at(-1)], [0, trace.time.length - 1]);
  curves.forEach((column, line) => {
    const shown = rows.filter((_, i) => lines[line][i] !== null);
    assert.ok(shown.length > rows.length / 2);
    rows.forEach((row, i) =>
      assertNear(lines[line][i] ?? trace[column][row], trace[column][row], 1e-7),
    );
    assertNear(Math.max(...lines[0]), Math.max(...trace[curves[0]]), 1e-7);
  });
}

for (const [kind, address] of [
  ["served", "?run=power"],
  ["offline", offline("power")],
]) {
  pageTest(`the ${kind} run page draws the run's files`, address, async (page) => {
    assert.equal(await page.locator(".verdict").textContent(), summary.verdict);
    assert.deepEqual(await page.locator(".outcome b").allTextContents(), [
      `${summary.controlled.fast} of 250`,
      `${summary.uncontrolled.fast} of 250`,
    ]);
    await assertDrawsTrace(page, "controlled V", "controlled", ["V", "ref_V"]);
    await assertDrawsTrace(page, "uncontrolled V", "uncontrolled", ["V"]);
    await assertDrawsTrace(page, "command F_omega", "controlled", ["u_F_omega"]);
    const dots = await (await figure(page, "diagram")).evaluate(({ spec }) => spec.curves[0]);
    const maxima = columns("power", "maxima.csv");
    assert.deepEqual([dots.x, dots.y], [maxima.parameter, maxima.maximum]);
    const plan = JSON.parse(readFileSync(served("power", "plan.json"), "utf8"));
    const moments = await (
      await figure(page, "candidates")
    ).evaluate(({ spec }) => spec.curves.flatMap((curve) => curve.x));
    assert.deepEqual(moments.sort(), plan.candidates.map((candidate) => candidate.delay).sort());
    for (const name of ["controlled V", "diagram", "distance", "portrait", "spectrum"]) {
      const bluePixels = await (
        await figure(page, name)
      ).evaluate(({ plot: { ctx } }) => {
        const { data } = ctx.getImageData(0, 0, ctx.canvas.width, ctx.canvas.height);
        return data.filter((red, i) => i % 4 === 0 && red < 10 && data[i + 2] > 160).length;
      });
      assert.ok(bluePixels > 200, `${name} has ${bluePixels} pixels of its curve`);
    }
    await assertDownloads(page, "power", "controller.fmu");
  });
}

pageTest("the offline report makes no request", offline("power"), async (page, requests) => {
  await figure(page, "spectrum");
  await page.getByRole("button", { name: "Whole trial" }).click();
  await (await figure(page, "diagram")).click();
  assert.deepEqual(requests, [offline("power")]);
});

pageTest("zoom is linked, and the cursor shows values", "?run=power", async (page) => {
  const voltage = await figure(page, "controlled V");
  const opening = await view(voltage);
  await drag(page, voltage, 10, 20);
  const [from, to] = await view(await figure(page, "command F_V"));
  assertNear(from, 10, 0.3);
  assertNear(to, 20, 0.3);

  await page.mouse.move(...(await pointAt(voltage, 15)));
  const legend = (await figure(page, "controlled omega")).locator(".legend");
  await legend.getByText(/: 15$/).waitFor();
  const row = Math.round((15 + summary.controlled.example.switchedAt) / summary.plant.step);
  const shown = Number(await legend.locator("b").first().textContent());
  assertNear(shown, columns("power", "controlled.csv").omega[row], 1e-3);

  await page.mouse.dblclick(...(await pointAt(voltage, 15)));
  assert.ok((await view(voltage))[1] > 400);
  await page.getByRole("button", { name: "Around the switch" }).click();
  assert.deepEqual(await view(voltage), opening);
});

pageTest("ticks tell close values apart", "?run=power", async (page) => {
  const diagram = await figure(page, "diagram");
  await drag(page, diagram, 2.989782, 2.989792);
  const ticks = await diagram.evaluate(({ plot }) => plot.axes[0]._values);
  assert.ok(ticks.includes("2.989784") && ticks.includes("2.989790"), String(ticks));
  assert.equal(await page.locator(".prediction figure").count(), 0);
});

pageTest("a click in the diagram runs the twin there", "?run=power", async (page) => {
  await page.mouse.click(...(await pointAt(await figure(page, "diagram"), 2.98942)));
  await page.getByText(/The twin at Q1 = 2\.9894\d*: period 2, trusted/).waitFor();
  const [, voltage] = await drawn(await figure(page, "prediction"));
  assertNear(Math.max(...voltage), 0.884, 0.001);
});

pageTest(
  "a click asks for the value under the cursor, and a double-click for none",
  "?run=power",
  async (page, requests) => {
    const diagram = await figure(page, "diagram");
    await page.mouse.dblclick(...(await pointAt(diagram, 2.9895)));
    await page.mouse.move(...(await pointAt(diagram, 2.98961)));
    const [, value] = /Q1 = ([\d.]+):/.exec(await diagram.locator(".position").textContent());
    await page.mouse.click(...(await pointAt(diagram, 2.98961)));
    await figure(page, "prediction");
    const asked = requests.filter((url) => url.includes("prediction"));
    assert.deepEqual(
      asked.map((url) => new URL(url).searchParams.get("value")),
      [value],
    );
  },
);

pageTest("the arrow keys move the cursor of every time plot", "?run=power", async (page) => {
  const other = await figure(page, "command F_V");
  await (await figure(page, "controlled V")).press("ArrowRight");
  assert.match(await other.locator(".position").textContent(), /Time after the switch/);
});

pageTest("margins name what is changed, and run from low to high", "?run=power", async (page) => {
  const { name, description } = summary.plant.changed.find((one) => one.description);
  await page.getByText(`${description.slice(1)} (${name})`).waitFor();
  const ranges = await page.locator(".words td").allTextContents();
  const ends = ranges.map((text) => /^(\S+) to (\S+) /.exec(text)).filter(Boolean);
  assert.ok(ends.some(([, low]) => Number(low) < 0));
  ends.forEach(([text, low, high]) => assert.ok(Number(low) < Number(high), text));
});

pageTest("a study under way is told from a dead one", ".", async (page) => {
  cpSync(served("study", "parts"), served("begun", "parts"), { recursive: true });
  const entry = page.locator(".entries li", { hasText: "begun" });
  await entry.getByText("Unfinished").waitFor();
  writeFileSync(served("begun", "parts", `working-${process.pid}`), "");
  await entry.getByText("Running").waitFor();
  rmSync(served("begun"), { recursive: true });
});

pageTest("the keyboard zooms, pans and predicts", "?run=power", async (page) => {
  const diagram = await figure(page, "diagram");
  const [from, to] = await view(diagram);
  await diagram.press("+");
  await diagram.press("Shift+ArrowRight");
  const [left, right] = await view(diagram);
  assertNear((left - from) / (to - from), 0.375, 1e-6);
  assertNear((right - left) / (to - from), 0.5, 1e-6);
  await diagram.press("ArrowLeft");
  await diagram.locator(".legend").getByText(/Q1 = /).waitFor();
  await diagram.press("Enter");
  await figure(page, "prediction");
  for (const wrong of ["2,9895", "1e30"]) {
    await page.getByRole("textbox").fill(wrong);
    await page.keyboard.press("Enter");
    await page.getByText(/Enter a number from 2\.98\d+ to 2\.99\d*/).waitFor();
  }
  await page.getByRole("textbox").fill("2.9899");
  await page.keyboard.press("Enter");
  await page.getByText("The twin at Q1 = 2.9899: diverged").waitFor();
});

for (const address of ["?run=markup", offline("markup")]) {
  pageTest(`a variable's name stays text in ${address}`, address, async (page) => {
    await figure(page, "controlled </script><b>x");
    assert.ok(
      (await page.locator("figcaption").allTextContents()).join().includes("</script><b>x"),
    );
    assert.equal(await page.locator("b", { hasText: "x" }).count(), 0);
    const limits = await (await figure(page, "command F_x")).evaluate(({ spec }) => spec.levels);
    assert.deepEqual(
      limits.map((limit) => limit.at),
      [-3, 3],
    );
  });
}

pageTest("the list leads to two runs side by side", ".", async (page) => {
  await page.getByLabel("Compare power").check();
  await page.getByLabel("Compare markup").check();
  assert.equal(await page.locator(".entries li").count(), 13);
  await page.getByRole("button", { name: /Compare/ }).click();
  const boxes = [];
  for (const name of ["controlled V", "controlled y"]) {
    boxes.push(await (await figure(page, name)).boundingBox());
  }
  assert.equal(boxes[0].y, boxes[1].y);
  assert.ok(Math.abs(boxes[0].x - boxes[1].x) >= boxes[0].width);
});

pageTest("a study shows its sweep and its heat map", "?study=study", async (page) => {
  const study = JSON.parse(readFileSync(served("study", "study.json"), "utf8"));
  const [lines, heat] = study.plots;
  const [x, y] = await drawn(await figure(page, "lines"));
  assert.deepEqual([x, y], [lines.series[0].x, lines.series[0].y]);
  const cells = await page.locator(".heat td").allTextContents();
  heat.cells[0].forEach((value, i) => assertNear(Number(cells[i]), value, Math.abs(value) / 100));
  await assertDownloads(page, "study", "results.csv");
});

for (const [address, text] of [
  [process.env.EMPTY_SERVER, "No runs or studies here yet"],
  ["?run=stopped", "the twin diverges at the target"],
  [offline("stopped"), "the twin diverges at the target"],
  ["?run=cut", "summary.json"],
  ["?run=plotless", "damaged: plots.json is missing"],
]) {
  pageTest(`${address} says: ${text}`, address, async (page) => {
    await page.getByText(text).first().waitFor();
    assert.equal(await page.locator("figure").count(), 0);
  });
}

pageTest("a running job shows its progress, and then its result", ".", async (page) => {
  const job = served("live", ".ngrc-job");
  mkdirSync(job, { recursive: true });
  const report = (done) => {
    const state = { scenario: "live", pid: process.pid, stage: "Trials", done, total: 9 };
    writeFileSync(`${job}/next`, JSON.stringify({ format: "ngrc-progress", version: 1, ...state }));
    renameSync(`${job}/next`, `${job}/progress.json`);
  };
  report(2);
  await page.getByText("2 of 9").waitFor();
  await page.getByRole("link", { name: "live" }).click();
  report(7);
  await page.getByText("7 of 9").waitFor();
  cpSync(served("markup"), served("live"), { recursive: true });
  rmSync(job, { recursive: true });
  await figure(page, "diagram");
});

for (const address of [".", "?run=power", "?study=study"]) {
  pageTest(`${address} fits a narrow window`, address, async (page) => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.locator("section").first().waitFor();
    await page.waitForFunction(() => document.documentElement.scrollWidth <= 360);
  });
}

for (const [kind, address] of [
  ["served", "?run=reactor"],
  ["offline", offline("reactor")],
]) {
  pageTest(`the ${kind} page of a set-point run opens with its response`, address, async (page) => {
    const { verdict } = JSON.parse(readFileSync(served("reactor", "summary.json"), "utf8"));
    assert.equal(await page.locator(".verdict").textContent(), verdict);
    const first = await page.locator("figure").first().getAttribute("data-name");
    const [, ...lines] = await drawn(await figure(page, first));
    const trace = columns("reactor", "controlled.csv");
    const peaks = lines.map((line) => Math.max(...line)).sort();
    [Math.max(...trace.T), Math.max(...trace.r_T)]
      .sort()
      .forEach((peak, i) => assertNear(peaks[i], peak, 1e-4));
    await assertDownloads(page, "reactor", "responses.csv");
  });
}

pageTest("a range shows its requests, and the regime of each", offline("regimes"), async (page) => {
  const trace = columns("regimes", "controlled.csv");
  const [, asked] = await drawn(await figure(page, "request"));
  const changes = (values) => values.filter((value, i) => value !== values[i - 1]);
  assert.deepEqual(changes(asked), changes(trace.r_mu));
  await figure(page, "regime");
  await page.getByRole("rowheader", { name: "0.3 to 0.7" }).waitFor();
});
