import { build, loadScenarios, run, simulate, verify } from "stf";

const [scenario] = await loadScenarios(["handout-example"]);
for (const task of (await simulate(scenario)).tasks) console.log(`model: ${task.name} ends at ${task.end / 1e6} s`);

const kernel = await build({ policy: "stf", progress: process.stderr });
const { ok, verdicts } = await verify(await run(kernel, [scenario]));
for (const task of verdicts[0].kernel.tasks)
  console.log(`kernel: ${task.name} ends at ${(task.end / 1e6).toFixed(1)} s`);
console.log(ok ? "passed" : "failed");
