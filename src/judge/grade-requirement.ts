import type { GuestRecord } from "./guest-record.ts";

/** What is wrong, or what is only worth a remark. Nothing is a plain pass. */
export type Judgement = { fault: string } | { remark: string } | undefined;

export interface Requirement {
  name: string;
  claim: string;
  /** The jobs that it rests on. If one of them crashes or hangs, the requirement is not met. */
  needs: string[];
  judge(...records: GuestRecord[]): Judgement;
}

export function faultIf(condition: boolean, fault: string): Judgement {
  return condition ? { fault } : undefined;
}
