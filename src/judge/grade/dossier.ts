// All the evidence on one kernel, and what several requirements work out from it.
import type { Evidence } from "./evidence.ts";
import { guestScene, type Scene, unfit } from "./scene.ts";

export class Dossier {
  private readonly evidence: Map<string, Evidence>;
  private readonly known = new Map<unknown, unknown>();

  constructor(evidence: Map<string, Evidence>) {
    this.evidence = evidence;
  }

  /** Undefined if the job was not run, or shows nothing. */
  usable(job: string): Evidence | undefined {
    const evidence = this.evidence.get(job);
    return evidence && !evidence.stop && !unfit(evidence) ? evidence : undefined;
  }

  scene(evidence: Evidence): Scene {
    return this.once(evidence, () => guestScene(evidence));
  }

  /** Those of the jobs that are usable. */
  scenes(jobs: string[]): [Evidence, Scene][] {
    return jobs.flatMap((job) => this.usable(job) ?? []).map((evidence) => [evidence, this.scene(evidence)]);
  }

  once<T>(key: unknown, workOut: () => T): T {
    if (!this.known.has(key)) this.known.set(key, workOut());
    return this.known.get(key) as T;
  }
}
