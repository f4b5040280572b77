import fc from "fast-check";

const INT_MAX = 2 ** 31 - 1;
const FIELDS = ["deadline", "runtime", "remaining", "used", "calledAt", "absoluteDeadline"];
const between = (min, max) =>
  fc.oneof(fc.constantFrom(min, max), fc.integer({ min, max: Math.min(max, min + 20) }), fc.integer({ min, max }));

/** Tasks that a kernel can hold, often at the ends of each range. The keys are in the order of the C struct. */
export const tasks = fc
  .tuple(between(1, INT_MAX), between(1, INT_MAX), between(0, INT_MAX), between(0, 2 ** 40), between(0, 2 ** 40))
  .map(([seconds, wanted, spent, calledAt, waited]) => {
    const deadline = seconds * 1000;
    const runtime = Math.min(wanted, deadline);
    const used = Math.min(spent, runtime);
    const elapsed = waited % 2 ? waited : Math.min(2 ** 40, deadline - (waited % 4) / 2);
    return {
      deadline,
      runtime,
      remaining: runtime - used,
      used,
      calledAt,
      absoluteDeadline: calledAt + deadline,
      elapsed,
    };
  });

function expressions(names) {
  const depth = { maxDepth: 3, depthSize: "large", depthIdentifier: "expression" };
  return fc.letrec((tie) => {
    const [number, condition] = [tie("number"), tie("condition")];
    const form = (parts, write) => fc.tuple(...parts).map((drawn) => write(...drawn));
    const divisor = fc.oneof(
      fc.constantFrom("2", "-3", "1000", "4294967297", "task.runtime", "-task.deadline"),
      form([number], (a) => `Math.max(${a}, 1)`),
      form([number], (a) => `Math.min(${a}, -1)`),
    );
    return {
      number: fc.oneof(
        depth,
        fc.constantFrom(...FIELDS.map((field) => `task.${field}`), ...names, "0", "1", "7", "1e3", "0x100000000"),
        form([number, fc.constantFrom("+", "-"), number], (a, operator, b) => `(${a} ${operator} ${b})`),
        form([number, fc.constantFrom("3", "-2", "(task.used % 9)")], (a, b) => `(${a} * ${b})`),
        form([number, divisor], (a, b) => `(${a} % ${b})`),
        form([fc.constantFrom("floor", "ceil", "trunc"), number, divisor], (how, a, b) => `Math.${how}(${a} / ${b})`),
        form([fc.constantFrom("min", "max"), number, number], (how, a, b) => `Math.${how}(${a}, ${b})`),
        form([fc.constantFrom("-", "+", "Math.abs", "Math.floor"), number], (how, a) => `(${how}(${a}))`),
        form([condition, number, number], (c, a, b) => `(${c} ? ${a} : ${b})`),
      ),
      condition: fc.oneof(
        depth,
        fc.constantFrom("true", "false", "task.used < task.remaining"),
        form([number, fc.constantFrom("<", "<=", ">", ">=", "===", "!==", "==", "!="), number], (...all) =>
          all.join(" "),
        ),
        form([condition, fc.constantFrom("&&", "||"), condition], (...all) => `(${all.join(" ")})`),
        form([condition], (c) => `!(${c})`),
      ),
    };
  });
}

const [first, later] = [expressions(["K"]), expressions(["K", "a"])];

/** Policies that draw on the whole accepted language. */
export const sources = fc
  .tuple(
    fc.integer({ min: -50, max: 50 }),
    first.number,
    later.condition,
    later.number,
    later.condition,
    later.number,
    later.number,
  )
  .map(
    ([constant, a, condition, b, flag, c, d]) => `const K = ${constant};
export function score(task) {
  const a = ${a};
  if (${condition}) { const b = ${b}; return b + a; }
  const flag = ${flag};
  if (flag) return ${c}; else return ${d};
}`,
  );
