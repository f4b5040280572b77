// The matrix: right and wrong kernels, drawn by a fixed seed.
import { Dice } from "../../src/spec/dice.ts";
import { CHOICES, competes, DESIGNS, optionsOf, READINGS } from "./designs.js";
import { FAULTS } from "./faults.js";
import { SWITCHES } from "./switches.js";

const SEED = Number(process.env.STF_MATRIX_SEED) || 345;
const KERNELS_PER_FAULT = 3;

const dice = new Dice(SEED);

/** A right kernel of this reading that `fits`, if there is one. */
function draw(reading, fits) {
  const fitting = DESIGNS.map((design) => ({ ...READINGS[reading], ...design })).filter(fits);
  if (fitting.length === 0) return undefined;
  const choices = CHOICES.map((name) => [name, dice.oneOf(optionsOf(READINGS[reading], name))]);
  return { ...Object.fromEntries(choices), ...dice.oneOf(fitting), fault: "none" };
}

/** It always has the first three choices, and of the others those that are not the plainest. */
function nameOf(reading, switches, fault) {
  const told = CHOICES.filter((name, at) => at < 3 || switches[name] !== SWITCHES[name][0]);
  const choices = told.map((name) => (name === "design" ? switches[name] : `${name}-${switches[name]}`));
  return [fault ? "wrong" : "right", reading, ...(fault ? [fault] : []), ...choices].join(".");
}

/** `right` has the switches without the fault. */
function kernelOf(reading, right, fault) {
  const switches = { ...right, ...FAULTS[fault]?.switches };
  return { name: nameOf(reading, right, fault), policy: right.policy, fault, switches, right };
}

/** Each reading has every design, and every share for CFS among the designs in which its tasks compete. */
function rightKernels() {
  const wishes = [
    ...SWITCHES.design.map((design) => (kernel) => kernel.design === design),
    ...SWITCHES.cfs.map((cfs) => (kernel) => kernel.cfs === cfs && (competes(kernel) || cfs === "nothing")),
  ];
  return Object.keys(READINGS).flatMap((reading) => wishes.map((fits) => kernelOf(reading, draw(reading, fits))));
}

/** A borrowed part goes with every reading that it makes wrong. Other faults go with those that have had the fewest. */
function wrongKernels() {
  const counts = Object.fromEntries(Object.keys(READINGS).map((reading) => [reading, 0]));
  return Object.entries(FAULTS).flatMap(([fault, { where, switches }]) => {
    const draws = (reading) => [reading, draw(reading, where)];
    const fitting = Object.keys(counts)
      .sort((a, b) => counts[a] - counts[b])
      .map(draws)
      .filter(([, right]) => right);
    if (!switches.fault) return fitting.map(([reading, right]) => kernelOf(reading, right, fault));
    return Array.from({ length: KERNELS_PER_FAULT }, (_, at) => {
      const [reading, right] = fitting[at] ?? draws(fitting[at % fitting.length][0]);
      counts[reading]++;
      return kernelOf(reading, right, fault);
    });
  });
}

export const KERNELS = [...new Map([...rightKernels(), ...wrongKernels()].map((each) => [each.name, each])).values()];

/** One right and one wrong kernel of each policy. */
export function sample() {
  const chooser = new Dice(SEED);
  return byPolicy(KERNELS).flatMap(([, own]) => [
    chooser.oneOf(own.filter(({ fault }) => !fault)),
    chooser.oneOf(own.filter(({ fault }) => fault)),
  ]);
}

/** Those whose names match the regular expression in STF_MATRIX, or else `usual`. */
export function asked(usual) {
  const pattern = process.env.STF_MATRIX;
  const kernels = pattern ? KERNELS.filter(({ name }) => new RegExp(pattern).test(name)) : usual;
  if (kernels.length === 0) throw new Error(`STF_MATRIX: no kernel's name matches "${pattern}"`);
  return kernels;
}

/** Pairs of a policy and its kernels. */
export function byPolicy(kernels) {
  const policies = new Set(kernels.map(({ policy }) => policy));
  return [...policies].map((policy) => [policy, kernels.filter((kernel) => kernel.policy === policy)]);
}
