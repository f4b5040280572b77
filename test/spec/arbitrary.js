import fc from "fast-check";
import { STANDARD_PARAMETERS } from "../../src/spec/parameters.ts";
import { LIMITS, onCpus } from "../../src/spec/scenario/scenario.ts";

/** Short scenarios for one CPU. On a coarse grid, starts, wake-ups, deadlines and scores often fall together. */
export const scenarios = fc.constantFrom(1, 10, 100, 250).chain((grid) => {
  const time = (least, most) => fc.integer({ min: least, max: most / grid }).map((count) => count * grid);
  const task = fc.record({
    startMs: fc.oneof(fc.constant(0), time(0, 1500)),
    args: fc.tuple(fc.constantFrom(1, 1, 1, 2, 2, 2, 3, 3, 5, 0), time(0, 1500)),
    steps: fc.array(fc.record({ kind: fc.constantFrom("spin", "sleep"), ms: time(0, 500) }), { maxLength: 4 }),
    exits: fc.boolean(),
  });
  return fc.record({
    name: fc.constant("random"),
    parameters: fc.constant(STANDARD_PARAMETERS),
    background: fc.constantFrom(0, 0, 1, 3),
    quantumMs: fc.constantFrom(10, 10, 1, 7, 100),
    reserveMs: fc.constantFrom(5, 5, 0, 1, 50, 90),
    tasks: fc.array(task, { minLength: 1, maxLength: 6 }).map((tasks) =>
      tasks.map(({ exits, steps, ...rest }, index) => ({
        ...rest,
        name: `T${index}`,
        steps: exits ? [...steps, { kind: "exit" }] : steps,
      })),
    ),
  });
});

/** The same, on any number of CPUs. */
export const scenariosOnAnyCpus = fc
  .tuple(scenarios, fc.integer({ min: 1, max: LIMITS.cpus }))
  .map(([scenario, count]) => onCpus(scenario, count));
