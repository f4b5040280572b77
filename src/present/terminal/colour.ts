import picocolors from "picocolors";

/** Only for a terminal: the library's own rule also colours a CI log or a pipe there. */
export const colour = picocolors.createColors(Boolean(process.stdout.isTTY) && picocolors.isColorSupported);
