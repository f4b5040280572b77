import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { simpleGit } from "simple-git";
import { withScratch, writeWhole } from "../../host/files.ts";
import { bytesOf, type Changes } from "./draft.ts";
import type { Student } from "./student.ts";

const STEPS: [subject: string, takes: RegExp][] = [
  [
    "sched: add the portable core of Shortest Task First",
    /^(kernel\/stf\/|include\/linux\/(stf_abi|sched_stf|d_params)\.h)/,
  ],
  ["sched: add the Shortest Task First class and its system calls", /./],
];

/** The changes as mail-format patches, by file name, in order. The same changes give the same bytes. */
export async function formatSeries(changes: Changes, student: Student, work: string): Promise<Map<string, Buffer>> {
  return withScratch(work, async (folder) => {
    const author = student.name?.replace(/[<>]/g, "").replace(/^[\s.,:;"'\\]+$/, "") || "stf";
    // The user's own git settings, such as autocrlf, hooks or signing, must have no say.
    const env = {
      PATH: process.env.PATH ?? "",
      HOME: folder,
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_ATTR_NOSYSTEM: "1",
      GIT_AUTHOR_DATE: "@0 +0000",
      GIT_COMMITTER_DATE: "@0 +0000",
    };
    const git = simpleGit({
      baseDir: folder,
      config: [`user.name=${author}`, "user.email=stf@localhost"],
      allowEnvironment: Object.keys(env),
    }).env(env);
    const commit = async (subject: string, texts: [string, string | undefined][]): Promise<void> => {
      for (const [file, text] of texts) if (text !== undefined) writeWhole(join(folder, file), bytesOf(text));
      await git.raw("add", "--all");
      await git.raw("commit", "--allow-empty", "--message", subject);
    };
    await git.raw("init");
    await commit(
      "base",
      [...changes].map(([file, { before }]) => [file, before]),
    );
    const left = new Map(changes);
    const subjects: string[] = [];
    for (const [subject, takes] of STEPS) {
      const taken = [...left].filter(([file]) => takes.test(file));
      for (const [file] of taken) left.delete(file);
      if (taken.length === 0) continue;
      await commit(
        subject,
        taken.map(([file, { after }]) => [file, after]),
      );
      subjects.push(subject);
    }
    if (subjects.length === 0) return new Map();
    const out = join(folder, ".git/series");
    await git.raw("format-patch", `-${subjects.length}`, "--zero-commit", "--no-signature", "--output-directory", out);
    const names = readdirSync(out).sort();
    const mails = names.map((name) => readFileSync(join(out, name)));
    const hasCr = mails.some((mail) => mail.includes("\r"));
    return new Map(
      mails.map((mail, at) => [names[at] ?? "", hasCr ? asStGit(mail, subjects[at] ?? "", author) : mail]),
    );
  });
}

/** `git am` strips a mail's carriage returns, and then no CRLF file matches. It leaves those of a StGit patch. */
function asStGit(mail: Buffer, subject: string, author: string): Buffer {
  const head = `${subject}\n\nFrom: ${author} <stf@localhost>\n`;
  return Buffer.concat([Buffer.from(head), mail.subarray(mail.indexOf("\n---\n"))]);
}
