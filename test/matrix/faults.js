// The faults, one to a kernel. `where` says which right kernels a fault makes wrong, and `why` says what tasks then
// observe, and why the others are left out. Any difference in time can be made well over a second.
import { competes, READINGS, scored, walks } from "./designs.js";

const always = () => true;
const among =
  (name, ...values) =>
  (kernel) =>
    values.includes(kernel[name]);
const hasDeadline = among("ends", "standard", "ltf");
const twoDeadlines = among("calls", "two-deadlines");
const groups = among("calls", "groups");

/** Each is a value of the switch `fault`. */
const PLANTED = {
  "opposite-order": { where: scored, why: "Of two tasks with distant scores, the wrong one runs." },
  "first-candidate": { where: always, why: "The first task of the list runs, whatever the others' claims." },
  "last-candidate": { where: always, why: "The last task of the list runs, whatever the others' claims." },
  "score-once": {
    where: among("order", "stf", "llf", "lrt", "ltf", "two-deadlines"),
    why: "Scores that cross after seconds change nothing. Under edf and rm they never cross.",
  },
  "no-preemption": { where: always, why: "A task that wakes with a better claim waits until the running one ends." },
  "pick-ignored": { where: walks, why: "CFS shares the CPU equally among all. Only a walk can ignore its own pick." },
  "ordinary-first": {
    where: (kernel) => !competes(kernel),
    why: "The policy's tasks starve beside an ordinary spinner. Where they compete, this is pick-ignored.",
  },

  "used-ns-in-32-bits": { where: scored, why: "The CPU time wraps at 4.3 s, so a longer runtime never runs out." },
  "remaining-ns-in-32-bits": { where: scored, why: "A runtime of 4 s is negative, and its task dies at once." },
  "elapsed-ns-in-32-bits": {
    where: scored,
    why: "The time since the call wraps at 4.3 s, so a later deadline never comes and a value rises again.",
  },
  "score-ns-in-32-bits": {
    where: among("order", "stf", "llf", "edf", "lrt", "rm"),
    why: "A score of 3 s is negative, and beats one of 1 s. The other scores are no times.",
  },
  "remaining-us-in-32-bits": { where: scored, why: "A runtime of 3,000 s is negative, and its task dies at once." },
  "deadline-us-in-32-bits": {
    where: scored,
    why: "A deadline of 3,000 s is negative, so its task dies at once or has no value.",
  },
  "time-left-overflows": {
    where: among("order", "ltf"),
    why: "1000 times 3,000,000 ms is negative, so the most tolerant task runs first. Only ltf multiplies so.",
  },
  "deadline-as-ms": { where: scored, why: "A deadline of 5 s passes in 5 ms, so its task dies or has no value." },
  "runtime-as-seconds": { where: scored, why: "A runtime of 2 s lasts for 2,000 s." },
  "runtime-as-ticks": { where: scored, why: "A runtime of 2 s lasts for 20 s." },
  "score-mixes-units": {
    where: among("order", "stf", "llf"),
    why: "Milliseconds come off seconds, so the most work runs first. Only these two scores subtract.",
  },

  "waiting-charged": { where: scored, why: "A task that waits for seconds is ended with its runtime unused." },
  "sleep-charged": { where: scored, why: "A task that sleeps for seconds is ended with its runtime unused." },
  "last-tick-charged": { where: scored, why: "No runtime ever runs out." },
  "time-before-call-charged": { where: scored, why: "A task that ran for seconds before its call is ended early." },

  "budget-on-enqueue": { where: scored, why: "A task that never sleeps outlives its runtime." },
  "no-runtime-end": { where: scored, why: "A task outlives its runtime." },
  "no-deadline-end": { where: hasDeadline, why: "A task that has slept outlives its deadline." },
  "spared-running": {
    where: among("ends", "standard"),
    why: "A lone task that sleeps and then spins outlives its deadline. Under ltf, running never makes a task late.",
  },
  "spared-waiting": {
    where: (kernel) => among("order", "stf", "llf", "lrt", "rm")(kernel) && !competes(kernel),
    why:
      "A task outlives its deadline behind a better one. Under edf and ltf a late task is the best, so it runs and " +
      "is ended. So is one that CFS runs in its turns.",
  },
  "spared-asleep": { where: hasDeadline, why: "A task that sleeps past its deadline is ended only when it wakes." },
  "spared-once-run": { where: hasDeadline, why: "A task that spins and then sleeps outlives its deadline." },

  "accepts-negative-runtime": { where: scored, why: "The setter takes a runtime below 1." },
  "accepts-long-runtime": { where: scored, why: "The setter takes a runtime that is longer than the deadline." },
  "accepts-any-first-deadline": { where: twoDeadlines, why: "The setter takes a first deadline below 1." },
  "accepts-swapped-deadlines": { where: twoDeadlines, why: "The setter takes a first deadline after the second." },
  "accepts-any-group": { where: groups, why: "The setter takes a group that is no capital letter." },
  "accepts-any-member": { where: groups, why: "The setter takes a member below 1." },
  "refuses-full-runtime": { where: scored, why: "The setter refuses a runtime that equals the deadline." },
  "check-mixes-units": { where: scored, why: "The setter refuses 4,000 ms within 5 s." },

  "getter-swaps-fields": { where: always, why: "The first two fields hold each other's values." },
  "getter-gives-ms": { where: scored, why: "The deadline comes back in milliseconds." },
  "getter-fills-nothing": { where: always, why: "The caller's struct stays as it was." },
  "getter-returns-junk": { where: always, why: "A call that succeeds does not return 0." },
  "getter-writes-through": { where: always, why: "A pointer to nothing causes an oops, and no EINVAL." },
  "getter-takes-pointers": { where: always, why: "It takes a pointer for each field, so it refuses one struct." },
  "getter-gives-last-call": { where: always, why: "A task gets the arguments of whichever task called last." },
  "result-adds-remaining": { where: twoDeadlines, why: "The result is the score, and not the value now." },
  "result-unbounded": { where: twoDeadlines, why: "The result is over 100 before the first deadline." },
  "result-rises": { where: twoDeadlines, why: "The result goes from 0 to 100." },
  "result-missing": { where: twoDeadlines, why: "The third call gives ENOSYS." },

  "shares-by-task": { where: groups, why: "A lone task gets no more than each of another group's many." },
  "shares-by-member": { where: groups, why: "Tasks with one member number share, whatever their groups." },
  "sleep-banks-credit": {
    where: among("order", "clocks"),
    why: "A task that has slept for seconds takes all the policy's time for as long. Slices keep no clock.",
  },
  "sleepers-counted": {
    where: among("order", "slices"),
    why: "A task whose group sleeps gets only its own part of the group's share. Clocks count no tasks.",
  },

  "calls-missing": { where: always, why: "Every call gives ENOSYS." },
  "pick-corrupts-cfs": { where: walks, why: "A task runs behind CFS's back, which only a walk can do." },
  "panics-at-boot": { where: always, why: "No task ever runs." },
};

const isReading = (kernel, changed) =>
  Object.values(READINGS).some(
    ({ policy, order, ends }) =>
      policy === kernel.policy && order === (changed.order ?? kernel.order) && ends === (changed.ends ?? kernel.ends),
  );

const borrowed = (name, switches, why) => [
  name,
  { switches, where: (kernel) => scored(kernel) && !isReading(kernel, switches), why },
];

/** Another policy's part in place of this one's. The order of llf is a right reading of stf, so that pair is left out. */
const BORROWED = [
  ...["stf", "llf", "edf", "lrt", "rm", "ltf"].map((order) =>
    borrowed(`order-of-${order}`, { order }, "The orders differ for tasks that call seconds apart, or that have run."),
  ),
  borrowed("ends-of-stf", { ends: "standard" }, "A task that cannot finish is ended at its last deadline."),
  borrowed("ends-of-ltf", { ends: "ltf" }, "A task that cannot finish is ended as soon as that is so."),
  borrowed("no-ends", { ends: "none" }, "No task is ever ended."),
];

export const FAULTS = Object.fromEntries([
  ...Object.entries(PLANTED).map(([fault, facts]) => [fault, { switches: { fault }, ...facts }]),
  ...BORROWED,
]);
