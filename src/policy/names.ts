/** The policies in policies/. */
export const POLICY_NAMES = ["stf", "llf", "edf", "lrt"] as const;
