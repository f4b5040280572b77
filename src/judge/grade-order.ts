// Which of Shortest Task First's tasks runs. The scenarios of qemu/grading call first and then sleep until their cue,
// so that each task can join even if ordinary tasks starve, and they end by themselves, so that no kill is needed.
import { type Evidence, timeIn } from "./grade-evidence.ts";
import { type Life, livesOf, ms, PROMPT, TOLERATED, unfit } from "./grade-life.ts";
import { allOf, fail, type Judgement, pass, type Requirement, unmeasured } from "./grade-requirement.ts";

/** If every other turn is CFS's and the tasks stay in CFS too, a rival gets a third of what the leader gets. */
const MOST_FOR_RIVAL = 0.45;

/** By the order in which A, B and C of "order" end. */
const WRONG_ORDERS: Record<string, string> = {
  ACB: "the task with the largest S is picked",
  ABC: "mixed units, with D in seconds and R in a smaller unit, so that the largest R wins; or the first caller is picked",
  CBA: "the task with the least D or the least R is picked, not the one with the least D - R",
};

/** From `from` until it ends, no rival gets much of the CPU. */
function leads(leader: Life, rivals: Life[], from: number): Judgement {
  const own = timeIn(leader.runs, from, leader.done);
  for (const { name, runs } of rivals) {
    const time = timeIn(runs, from, leader.done);
    if (time > MOST_FOR_RIVAL * own)
      return fail(`${name} ran for ${ms(time)} after ${ms(from)}, while ${leader.name} had the lesser S`);
  }
  return pass(`${leader.name} ran ahead of ${rivals.map(({ name }) => name).join(" and ")}`);
}

function judgeOrder(order: Evidence): Judgement {
  const lives = livesOf(order);
  const [a, b, c] = lives as [Life, Life, Life];
  const judged =
    unfit(order, { punctual: lives, spared: lives }) ?? allOf(leads(b, [c, a], b.cue), leads(c, [a], b.cue));
  if (judged.result !== "fail") return judged;
  const byEnd = [a, b, c].sort((one, other) => one.done - other.done) as [Life, Life, Life];
  if (byEnd[2].done - byEnd[0].done < 2 * PROMPT)
    return fail(judged.seen, "the tasks take turns as equals: S is not compared");
  return fail(judged.seen, WRONG_ORDERS[byEnd.map(({ name }) => name).join("")]);
}

function judgeCrossing(crossing: Evidence): Judgement {
  const lives = livesOf(crossing);
  const [a, b] = lives as [Life, Life];
  const time = timeIn(a.runs, 0, b.done);
  const seen = `once B's S had passed A's, A got ${ms(time)} of the 2000 ms that were its due before B's end`;
  return (
    unfit(crossing, { punctual: lives, spared: lives }) ??
    (time < 2000 - TOLERATED - 100
      ? fail(seen, "S is worked out once, or not compared again while a task runs")
      : pass(seen))
  );
}

function judgeNewcomers(newcomer: Evidence): Judgement {
  const lives = livesOf(newcomer);
  const [a, b, c] = lives as [Life, Life, Life];
  const takesOver = (task: Life, doing: string): Judgement => {
    const wait = (task.runs.find(({ to }) => to / 1000 > task.cue + 1)?.from ?? Infinity) / 1000 - task.cue;
    const got = wait === Infinity ? "never got the CPU" : `got the CPU ${ms(Math.max(0, wait))} later`;
    const seen = `${task.name} ${doing} at ${ms(task.cue)} with a lesser S than A's, and ${got}`;
    const lead = leads(task, [a], task.cue + TOLERATED);
    if (lead.result === "pass") return pass(seen, wait > PROMPT ? `a preemption took ${ms(wait)}` : undefined);
    return wait > TOLERATED ? fail(seen, "the running task is never asked to give way, as with resched_task()") : lead;
  };
  // If C cannot call while A spins, that is starvation, which has its own row.
  const joins = c.called < a.done - TOLERATED ? [takesOver(c, "joined")] : [];
  return unfit(newcomer, { punctual: [a, b], spared: lives }) ?? allOf(takesOver(b, "woke"), ...joins);
}

function judgeReading(declared: Evidence): Judgement {
  const lives = livesOf(declared);
  const [a, b] = lives as [Life, Life];
  const [first, second, reading] =
    b.done < a.done
      ? [b, a, "D is taken as declared, as in the handout's example"]
      : [a, b, "D is taken as the time left to the deadline"];
  const judged = unfit(declared, { punctual: lives, spared: lives }) ?? leads(first, [second], b.cue + TOLERATED);
  if (judged.result === "fail") return fail("A and B shared the CPU, though their S differ by 3 s in either reading");
  return judged.result === "pass" ? { ...judged, reading } : judged;
}

export const ORDER_REQUIREMENTS: Requirement[] = [
  {
    name: "least-slack",
    claim: "the task with the least S runs, and S rises as it runs",
    expected:
      'in "order", B (S = 4 s) runs before C (6.5 s) and A (9 s); in "crossing", B gives way once its S passes A\'s',
    needs: ["order", "crossing", "newcomer"],
    after: ["priority", "runtime-kill"],
    judge(order, crossing, newcomer) {
      const rises = judgeCrossing(crossing);
      const hidden = rises.result === "fail" && judgeNewcomers(newcomer).result === "fail";
      const why = "the order is right, but without preemption it cannot be seen whether S rises";
      return allOf(judgeOrder(order), hidden ? { ...unmeasured(why), hiddenBy: "preemption" } : rises);
    },
  },
  {
    name: "declared-deadline",
    claim: "in S = D - R, D is as declared, or else the time that is left",
    expected: "B runs first if D is as declared, and A if D is the time that is left",
    needs: ["declared"],
    after: ["least-slack", "preemption"],
    hiddenEvenIfMet: true,
    judge: judgeReading,
  },
  {
    name: "preemption",
    claim: "a task that wakes or joins with a lesser S takes the CPU",
    expected: `B, which wakes, and C, which joins, each take the CPU from A within ${ms(TOLERATED)}`,
    needs: ["newcomer"],
    after: ["priority", "runtime-kill", "least-slack"],
    judge: judgeNewcomers,
  },
];
