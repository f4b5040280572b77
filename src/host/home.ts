import { spawnSync } from "node:child_process";
import { homedir } from "node:os";

/** What `~user` stands for. The shell knows, even if the account is in a network directory. `user` must be a plain name. */
export function homeOf(user: string): string | undefined {
  if (!user) return homedir();
  const home = spawnSync("/bin/sh", ["-c", `echo ~${user}`], { encoding: "utf8" }).stdout?.trim();
  return home?.startsWith("/") ? home : undefined;
}
