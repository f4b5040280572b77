import { homedir } from "node:os";
import { join } from "node:path";

/** The tests share one work folder, so that each kernel is built once. The user's own may hold a download of 2.6.38.1. */
export const WORK =
  process.env.STF_TEST_WORK || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "stf-tests");
