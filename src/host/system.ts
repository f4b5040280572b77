// Which Linux distribution this is, and how it installs packages. WSL is the distribution that runs in it.
import { readIfPresent } from "./files.ts";

export type Manager = "apt" | "dnf" | "pacman";

export interface System {
  /** Its ID and VERSION_ID in os-release, such as "debian 12". */
  id: string;
  /** Undefined for a system whose packages we cannot name. */
  manager: Manager | undefined;
}

interface Commands {
  update?: string[];
  install: string[];
  /** What makes either run without a question. */
  unattended: { before: string[]; after: string[] };
}

export const MANAGERS: Record<Manager, Commands> = {
  apt: {
    update: ["apt-get", "update"],
    install: ["apt-get", "install", "--no-install-recommends"],
    unattended: {
      before: ["env", "DEBIAN_FRONTEND=noninteractive"],
      after: ["--yes", "-o", "DPkg::Lock::Timeout=600"],
    },
  },
  dnf: { install: ["dnf", "install"], unattended: { before: [], after: ["--assumeyes"] } },
  pacman: { install: ["pacman", "-S", "--needed"], unattended: { before: [], after: ["--noconfirm"] } },
};

const FAMILIES: [ids: RegExp, manager: Manager][] = [
  [/\b(debian|ubuntu)\b/, "apt"],
  [/\b(fedora|rhel)\b/, "dnf"],
  [/\barch\b/, "pacman"],
];

export function thisSystem(): System {
  return parseOsRelease(String(readIfPresent("/etc/os-release") ?? readIfPresent("/usr/lib/os-release") ?? ""));
}

export function parseOsRelease(text: string): System {
  const field = (name: string): string => new RegExp(`^${name}=["']?([^"'\n]*)`, "m").exec(text)?.[1] ?? "";
  const manager = FAMILIES.find(([ids]) => ids.test(`${field("ID")} ${field("ID_LIKE")}`))?.[1];
  return { id: `${field("ID")} ${field("VERSION_ID")}`.trim(), manager };
}
