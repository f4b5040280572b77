import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { locate } from "../../src/host/tools.ts";
import { stfJson, tempFolder } from "../support/cli.js";
import { BROKEN } from "./broken-kernels.js";
import { alteredKernel } from "./support.js";

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: locate("chromium") });
});
afterAll(() => browser?.close());

/** Opens a run's report offline. With STF_SCREENSHOTS set to a folder, it also keeps a picture there. */
async function open(name, args, { colorScheme = "light", files } = {}) {
  const { json } = await stfJson([...args, "--out", tempFolder()], { cwd: tempFolder(files) });
  const page = await browser.newPage({ offline: true, colorScheme, viewport: { width: 1200, height: 900 } });
  const noise = [];
  page.on("request", (request) => request.url().endsWith("/report.html") || noise.push(request.url()));
  page.on("pageerror", (error) => noise.push(error.message));
  page.on("dialog", (dialog) => noise.push(dialog.message()));
  await page.goto(pathToFileURL(json.report).href);
  if (process.env.STF_SCREENSHOTS)
    await page.screenshot({ path: join(process.env.STF_SCREENSHOTS, `${name}.png`), fullPage: true });
  expect(noise).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(1200);
  return { page, json, pane: (label) => page.getByRole("img", { name: label }) };
}

const middleOf = async (locator) => {
  const { x, width } = await locator.boundingBox();
  return x + width / 2;
};

test("a pass has the kernel above the model, S over time, the tasks and dmesg", async () => {
  const { page, pane, json } = await open("pass", ["test", "handout-example"]);
  const [kernel, model] = [pane("Kernel timeline"), pane("Model timeline")];
  expect((await kernel.boundingBox()).y).toBeLessThan((await model.boundingBox()).y);
  const preemption = await middleOf(kernel.locator(".mark.preempted"));
  expect(await middleOf(model.locator(".mark.preempted"))).toBeCloseTo(preemption, 0);
  const { x, width } = await kernel.locator(".lane .run").first().boundingBox();
  expect((preemption - x) / width).toBeCloseTo(5 / 15, 1);
  expect(await kernel.locator(".mark.runtime-exhausted").count()).toBe(2);
  expect(await pane("S over time").locator("polyline").count()).toBe(2);
  expect(await page.locator("tbody tr").first().innerText()).toMatch(/P0\s+30 s\s+10000 ms.*runtime-exhausted/);
  expect(await page.locator(".dmesg").innerText()).toContain("S=15.000s against");

  await page.getByRole("button", { name: "Zoom in" }).click();
  expect((await kernel.locator(".lane .run").first().boundingBox()).width).toBeGreaterThan(1.9 * width);

  const { traceEvents } = JSON.parse(readFileSync(json.trace, "utf8"));
  const slices = traceEvents.filter(({ ph, name }) => ph === "X" && name === "P1");
  expect(slices.reduce((sum, { dur }) => sum + dur, 0) / 1e6).toBeCloseTo(2 * 5, 1);
});

test("a failure is marked where it happens", async () => {
  const bzImage = await alteredKernel(BROKEN["picks the largest S"].edits);
  const { page, pane } = await open("failure", ["test", "handout-example", "--bzimage", bzImage]);
  expect(await page.locator(".finding").innerText()).toMatch(/at 5\.000 s[\s\S]*S=25\.000s[\s\S]*S=15\.000s/);
  const preemption = await middleOf(pane("Model timeline").locator(".mark.preempted"));
  const marked = await middleOf(pane("Kernel timeline").locator(".divergence").first());
  expect(Math.abs(marked - preemption)).toBeLessThan(4);
  expect(await page.locator(".dmesg mark").innerText()).toContain("+5.000s");
});

test("200 tasks stay readable in the dark, and their names stay text", async () => {
  const tasks = Array.from({ length: 200 }, (_, index) => ({
    name: index === 0 ? "</script><img src=x onerror=alert(1)>" : `εργασία ${index}`,
    start: `${index * 15}ms`,
    deadline: `${1 + (index % 4)}s`,
    runtime: `${10 + ((index * 13) % 40)}ms`,
  }));
  const files = { "many.json": JSON.stringify({ name: "<b>many</b>", background: 1, tasks }) };
  const { page, pane } = await open("many", ["test", "many.json"], { colorScheme: "dark", files });
  expect(await page.locator("h2").innerText()).toBe("<b>many</b>");
  expect(await page.locator("tbody td").first().innerText()).toBe(tasks[0].name);
  expect(await pane("Kernel timeline").locator(".lane").count()).toBe(200);
  expect((await pane("Kernel timeline").boundingBox()).height).toBeLessThan(450);
  const names = pane("Kernel timeline").locator(".row:not(.head) .name");
  const [first, second] = await Promise.all([1, 2].map((index) => names.nth(index).boundingBox()));
  expect(second.y).toBeGreaterThanOrEqual(first.y + first.height - 1);
  const [paper, ink] = await page.evaluate(() => {
    const { backgroundColor, color } = getComputedStyle(document.body);
    return [backgroundColor, color].map((value) => Number(/\d+/.exec(value)[0]));
  });
  expect(paper).toBeLessThan(50);
  expect(ink).toBeGreaterThan(200);
});

test("a comparison has a timeline for each policy", async () => {
  const { page } = await open("compare", ["compare", "late-arrival"]);
  expect(await page.getByRole("img", { name: /timeline$/ }).count()).toBe(4);
  expect(await page.locator("thead").innerText()).toMatch(/stf\s+llf\s+edf\s+lrt/);
});

test("each of several CPUs has a lane that names who ran there, as far as the zoom leaves room", async () => {
  const tasks = [
    { name: "<i>long</i>", deadline: "9s", runtime: "4s" },
    { name: "moved", deadline: "20s", runtime: "4s" },
    { name: "urgent", start: "1s", deadline: "5s", runtime: "4s" },
    { name: "brief", start: "6s", deadline: "1s", runtime: "200ms" },
  ];
  const files = { "two.json": JSON.stringify({ cpus: 2, background: 1, tasks }) };
  const { page, pane, json } = await open("two-cpus", ["simulate", "two.json", "--policy", "edf"], { files });
  const timeline = pane("Model timeline");
  const shown = (lane) => lane.locator(".on-bar").filter({ visible: true }).allTextContents();
  const [first, second] = [0, 1].map((cpu) => timeline.locator(".cpu").nth(cpu));
  expect(await page.locator("summary").innerText()).toContain("4 tasks on 2 CPUs");
  expect(await timeline.locator(".head .name").allTextContents()).toEqual(["CPU 0", "CPU 1"]);
  expect([await shown(first), await shown(second)]).toEqual([
    ["<i>long</i>", "moved"],
    ["moved", "urgent"],
  ]);
  expect(await second.locator("title").allTextContents()).toContain("urgent: 4000 ms on CPU 1");

  const moved = timeline.locator(".lane").nth(1);
  expect(await shown(moved)).toEqual(["1", "0"]);
  expect(await moved.locator("title").first().textContent()).toMatch(/with 1 migration$/);
  expect(json.scenarios[0]).toMatchObject({ cpus: 2, tasks: [0, 1, 0, 0].map((migrations) => ({ migrations })) });
  const [onCpu, onTask] = [first.getByText("moved", { exact: true }), moved.getByText("0", { exact: true })];
  expect(Math.abs((await middleOf(onCpu)) - (await middleOf(onTask)))).toBeLessThan(2);

  for (const _ of [1, 2]) await page.getByRole("button", { name: "Zoom in" }).click();
  expect(await shown(second)).toContain("brief");
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await shown(second)).not.toContain("brief");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(400);
});

test("the key names the policy's own kill", async () => {
  const files = { "two.yaml": "tasks: [{ D: 1s, T: 900ms }, { D: 1s, T: 900ms }]" };
  const { page } = await open("ltf", ["simulate", "two.yaml", "--policy", "ltf"], { files });
  const key = await page.locator(".key").allTextContents();
  expect(key).toContain("cannot finish");
  expect(key).not.toContain("deadline missed");
});
