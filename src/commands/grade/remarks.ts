// What an assistant should know about a hand-in beside its marks.
import { createReadStream } from "node:fs";
import { formatOf, isCompression } from "../../host/archive/format.ts";
import { decompressed, withStream } from "../../host/archive/stream.ts";
import { HEAD_BYTES } from "../../host/files.ts";
import { locate } from "../../host/tools.ts";
import { someOf } from "../../host/words.ts";
import type { Grade } from "../../judge/grade/grade.ts";
import type { BzImage } from "../../kernel/bzimage.ts";

/** How each line of the core's log starts: in its format string, and as printed. */
const LOG_FORMAT = "#%u t=%llu.%06u cpu%u ";
const LOG_LINE = /#\d+ t=\d+\.\d{6} cpu\d+ /;

/** The logs tell only if the kernel booted and spoke. They serve for one that is compressed in a way that stf cannot read. */
export async function remarksOnKernel(bzImage: BzImage, logs: { text: string }[]): Promise<string[]> {
  const isGenerated = logs.some(({ text }) => LOG_LINE.test(text)) || (await holdsText(bzImage, LOG_FORMAT));
  return isGenerated ? ["this kernel holds the scheduler that stf generates"] : [];
}

/** Far more than any kernel unpacks to. */
const MAX_KERNEL_BYTES = 256 << 20;

async function holdsText({ path, payloadAt }: BzImage, text: string): Promise<boolean> {
  const payload = (): ReturnType<typeof createReadStream> => createReadStream(path, { start: payloadAt });
  try {
    const format = formatOf(await withStream(payload(), (stream) => stream.peek(HEAD_BYTES)));
    if (!isCompression(format) || !locate(format)) return false;
    let [tail, size] = ["", 0];
    for await (const chunk of decompressed(format, payload())) {
      tail = tail.slice(-text.length) + chunk.toString("latin1");
      size += chunk.length;
      if (tail.includes(text)) return true;
      if (size > MAX_KERNEL_BYTES) break;
    }
  } catch {
    // Code follows the payload, and the decompressor complains of it.
  }
  return false;
}

export interface Graded {
  grade: Grade;
  owner: string;
  sha256: string | undefined;
}

/** Two copies in one student's hand-in need no remark. */
export function withRemarksOnCopies(all: Graded[]): Grade[] {
  return all.map(({ grade, owner, sha256 }) => {
    const others = all.filter((each) => sha256 && each.sha256 === sha256 && each.owner !== owner);
    if (others.length === 0) return grade;
    const remark = `the same bzImage as ${someOf(others.map((each) => each.grade.file))}`;
    return { ...grade, remarks: [...(grade.remarks ?? []), remark] };
  });
}
