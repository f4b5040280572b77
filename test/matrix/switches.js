// The switches of kernel/switches.h, and how they get into a bzImage.
import { readFileSync } from "node:fs";

/** hardware_subarch_data in the setup header. Neither QEMU nor a PC's kernel uses it. */
const OFFSET = 0x240;
const HEADER = readFileSync(new URL("kernel/switches.h", import.meta.url), "utf8");

const valuesIn = (body) => body.split(",").map((name) => name.trim().toLowerCase().split("_").slice(1).join("-"));

/** For each switch, in the order of its bits, the names of its values. */
export const SWITCHES = Object.fromEntries(
  [...HEADER.matchAll(/enum stf_(\w+) \{([^}]+)\}/g)].map(([, name, body]) => [name, valuesIn(body)]),
);

/** A copy of the matrix's bzImage that behaves as `switches` say. */
export function stamped(bzImage, switches) {
  let bits = 0n;
  for (const [place, [name, values]] of Object.entries(SWITCHES).entries()) {
    if (!values.includes(switches[name])) throw new Error(`the switch ${name} has no value "${switches[name]}"`);
    bits |= BigInt(values.indexOf(switches[name])) << BigInt(4 * place);
  }
  const copy = Buffer.from(bzImage);
  copy.writeBigUInt64LE(bits, OFFSET);
  return copy;
}
