// Keeping the memory of a long command flat.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** V8 widens the heap's part for new objects to 32 MB in any long run. Judging log after log keeps almost none of them. */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
}

/** V8 lets tens of megabytes of dead buffers and pages pile up first. A collection here takes about 10 ms. */
export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
}
