import fc from "fast-check";

const INT_MAX = 2 ** 31 - 1;
const between = (min, max) =>
  fc.oneof(fc.constantFrom(min, max), fc.integer({ min, max: Math.min(max, min + 20) }), fc.integer({ min, max }));
const small = fc.integer({ min: 0, max: 3000 });

/** Calls and clocks that a kernel can hold, often at the ends of each range. */
export function tasksFor({ parameters, ranges }) {
  const argument = ({ type, unit }, at) =>
    type === "char"
      ? fc.oneof(between(...ranges[at]), fc.nat(255), fc.integer({ min: 65, max: 70 }))
      : fc.oneof(
          between(...ranges[at]),
          between(...ranges[at]),
          unit === "s" ? fc.nat(4) : small,
          between(-INT_MAX - 1, INT_MAX),
        );
  return fc.record({
    args: fc.tuple(...parameters.map(argument)),
    calledAt: between(0, 2 ** 40),
    used: fc.oneof(between(0, INT_MAX), small),
    elapsed: fc.oneof(between(0, 2 ** 40 - 1), small),
  });
}

/** `names` are numbers that may be read, and `more` are conditions. */
function expressions(names, more = []) {
  const depth = { maxDepth: 3, depthSize: "large", depthIdentifier: "expression" };
  return fc.letrec((tie) => {
    const [number, condition] = [tie("number"), tie("condition")];
    const form = (parts, write) => fc.tuple(...parts).map((drawn) => write(...drawn));
    const divisor = fc.oneof(
      fc.constantFrom("2", "-3", "1000", "4294967297"),
      form([number], (a) => `Math.max(${a}, 1)`),
      form([number], (a) => `Math.min(${a}, -1)`),
    );
    return {
      number: fc.oneof(
        depth,
        fc.constantFrom(...names, "0", "1", "7", "1e3", "0x100000000"),
        form([number, fc.constantFrom("+", "-"), number], (a, operator, b) => `(${a} ${operator} ${b})`),
        form([number, fc.constantFrom("3", "-2", `(${names[0]} % 9)`)], (a, b) => `(${a} * ${b})`),
        form([number, divisor], (a, b) => `(${a} % ${b})`),
        form([fc.constantFrom("floor", "ceil", "trunc"), number, divisor], (how, a, b) => `Math.${how}(${a} / ${b})`),
        form([fc.constantFrom("min", "max"), number, number], (how, a, b) => `Math.${how}(${a}, ${b})`),
        form([fc.constantFrom("-", "+", "Math.abs", "Math.floor"), number], (how, a) => `(${how}(${a}))`),
        form([number, fc.constantFrom(...names)], (a, b) => `(${b} > 0 ? Math.floor(${a} / ${b}) : ${a})`),
        form([condition, number, number], (c, a, b) => `(${c} ? ${a} : ${b})`),
      ),
      condition: fc.oneof(
        depth,
        fc.constantFrom("true", "false", ...more),
        form([number, fc.constantFrom("<", "<=", ">", ">=", "===", "!==", "==", "!="), number], (...all) =>
          all.join(" "),
        ),
        form([condition, fc.constantFrom("&&", "||"), condition], (...all) => `(${all.join(" ")})`),
        form([condition], (c) => `!(${c})`),
      ),
    };
  });
}

const NAMES = ["deadline", "runtime", "weight", "kind"];

const parameterLists = fc.shuffledSubarray(NAMES, { minLength: 1 }).chain((names) =>
  fc.tuple(
    ...names.map((name) =>
      fc.record({
        name: fc.constant(name),
        type: name === "kind" ? fc.constant("char") : fc.constantFrom("int", "long"),
        unit: name === "kind" || name === "weight" ? fc.constant(undefined) : fc.constantFrom("s", "ms"),
      }),
    ),
  ),
);

/** Policies that draw on the whole language. The compiler may still refuse one, for what its values can be. */
export const sources = parameterLists.chain((parameters) => {
  const has = (name) => parameters.some((each) => each.name === name);
  const declared = parameters.map(({ name }) => (name === "kind" ? "task.kind.charCodeAt(0)" : `task.${name}`));
  const used = ["task.used", ...(has("runtime") ? ["task.remaining"] : [])];
  const all = [
    ...declared,
    ...used,
    "task.elapsed",
    "task.calledAt",
    ...(has("deadline") ? ["task.absoluteDeadline"] : []),
    "K",
  ];
  const more = has("kind") ? ['task.kind >= "C"', 'task.kind !== "~"'] : [];
  const [first, later] = [expressions(all, more), expressions([...all, "a", "helper(task, a, true)"], more)];
  const [fixed, unhurried] = [expressions(declared, more), expressions([...declared, ...used], more)];
  const clock = fc.constantFrom(
    ...used,
    "task.elapsed",
    "task.elapsed",
    "task.elapsed - task.used",
    "2 * task.used - task.elapsed",
  );
  const limit = fc.oneof(fc.constantFrom(...declared, "0", "700"), fixed.number);
  const end = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.tuple(clock, fc.constantFrom(">", ">=", ">=", "<="), limit).map((parts) => parts.join(" ")),
    },
    fc.tuple(limit, unhurried.condition).map(([a, b]) => `task.elapsed > ${a} && ${b}`),
    first.condition,
  );
  const list = parameters.map(({ name, ...rest }) => `${name}: ${JSON.stringify(rest)}`);
  return fc
    .record({
      constant: fc.integer({ min: -50, max: 50 }),
      valid: fc.oneof(fc.constant(declared.map((each) => `${each} > 0`).join(" && ")), fixed.condition),
      helped: expressions([...all, "x"], ["flag"]).number,
      a: first.number,
      conditions: fc.tuple(later.condition, later.condition),
      numbers: fc.tuple(later.number, later.number, later.number),
      ends: fc.array(fc.tuple(end, fc.constantFrom("left", "too-late", "spent")), { maxLength: 3 }),
      result: first.number,
    })
    .map(
      ({ constant, valid, helped, a, conditions, numbers, ends, result }) => `const K = ${constant};
export const parameters = { ${list.join(", ")} };
export const valid = (task) => ${valid};
function helper(task, x, flag) { return ${helped}; }
export function score(task) {
  const a = ${a};
  if (${conditions[0]}) { const b = ${numbers[0]}; return b + a; }
  const flag = ${conditions[1]};
  if (flag) return ${numbers[1]}; else return ${numbers[2]};
}
export const results = { get_value: (task) => Math.max(${result}, 0) };
export function verdict(task) {
${ends.map(([condition, name]) => `  if (${condition}) return "${name}";\n`).join("")}  return "alive";
}`,
    );
});
