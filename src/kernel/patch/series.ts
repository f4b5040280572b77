import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { simpleGit } from "simple-git";
import { withScratch, writeWhole } from "../../host/files.ts";
import { bytesOf, type Change, type Changes } from "./draft.ts";
import type { Student } from "./student.ts";

const CORE = "sched: add the portable core of Shortest Task First";
const CLASS = "sched: add the Shortest Task First class and its system calls";

function subjectOf(file: string): string {
  return /^(kernel\/stf\/|include\/linux\/(stf_abi|sched_stf|d_params)\.h)/.test(file) ? CORE : CLASS;
}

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
    const commit = async (subject: string, files: [string, Change][], side: keyof Change): Promise<void> => {
      for (const [file, { [side]: text }] of files)
        if (text !== undefined) writeWhole(join(folder, file), bytesOf(text));
      await git.raw("add", "--all");
      await git.raw("commit", "--allow-empty", "--message", subject);
    };
    await git.raw("init");
    await commit("base", [...changes], "before");
    const subjects: string[] = [];
    for (const subject of [CORE, CLASS]) {
      const files = [...changes].filter(([file]) => subjectOf(file) === subject);
      if (files.length === 0) continue;
      await commit(subject, files, "after");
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
