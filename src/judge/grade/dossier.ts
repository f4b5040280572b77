// All the evidence on one kernel, and what several requirements work out from it.
import type { Evidence } from "./evidence.ts";
import { guestScene, type Scene, unfit } from "./scene.ts";

export class Dossier {
  private readonly known = new Map<unknown, unknown>();

  constructor(private readonly evidence: Map<string, Evidence>) {}

  /** Undefined if the job was not run, or shows nothing. */
  usable(job: string): Evidence | undefined {
    const evidence = this.evidence.get(job);
    return evidence && !evidence.stop && !unfit(evidence) ? evidence : undefined;
  }

  scene(evidence: Evidence): Scene {
    return this.once(evidence, () => guestScene(evidence));
  }

  once<T>(key: unknown, workOut: () => T): T {
    if (!this.known.has(key)) this.known.set(key, workOut());
    return this.known.get(key) as T;
  }
}
