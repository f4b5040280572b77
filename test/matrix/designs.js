// What a right kernel may be: each policy's switches, and the choices that are the student's own.
import { SWITCHES } from "./switches.js";

const standard = (order, policy = order) => ({ policy, calls: "standard", order, ends: "standard" });
const groups = (order) => ({ policy: "groups", calls: "groups", order, ends: "none" });

/** The right ways to read each shipped policy. `policy` is the value of --policy. */
export const READINGS = {
  stf: standard("stf"),
  "stf-time-left": standard("llf", "stf"),
  llf: standard("llf"),
  edf: standard("edf"),
  lrt: standard("lrt"),
  rm: standard("rm"),
  ltf: { ...standard("ltf"), ends: "ltf" },
  "two-deadlines": { policy: "two-deadlines", calls: "two-deadlines", order: "two-deadlines", ends: "runtime" },
  "groups-clocks": groups("clocks"),
  "groups-slices": groups("slices"),
};

/** Every value of these switches is right. */
export const CHOICES = ["design", "cfs", "decides", "counts", "clock", "tie", "kill", "einval", "child"];

export const walks = ({ design }) => design.startsWith("walk");
export const competes = ({ design }) => design === "walk-competing" || design === "walk-uncharged";
export const scored = ({ calls }) => calls !== "groups";

/** The values of a choice that make a difference under this reading. */
export function optionsOf(reading, choice) {
  if (!scored(reading) && ["clock", "tie", "kill"].includes(choice)) return SWITCHES[choice].slice(0, 1);
  return SWITCHES[choice].filter((value) => value !== "seconds-past" || reading.ends === "standard");
}

/** Choices that do not go together. */
const UNFIT = [
  // An ordinary task's wake-up never preempts a class, so nothing would call schedule() while its task spins.
  (kernel) => kernel.decides === "schedule" && !walks(kernel),
  // Choices are counted only where each schedule() is one.
  ({ cfs, decides }) => cfs.includes("-in-") && decides.endsWith("ms"),
  // Tasks can compete only in turns that CFS gets.
  (kernel) => competes(kernel) && kernel.cfs === "nothing",
];

/** The first three choices, in every way that they go together. */
export const DESIGNS = SWITCHES.design
  .flatMap((design) => SWITCHES.cfs.flatMap((cfs) => SWITCHES.decides.map((decides) => ({ design, cfs, decides }))))
  .filter((kernel) => !UNFIT.some((unfit) => unfit(kernel)));
