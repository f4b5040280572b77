import { setFlagsFromString } from "node:v8";

/** V8 widens the heap's part for new objects to 32 MB in any long run. Judging log after log keeps almost none of them. */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
}
