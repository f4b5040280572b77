// The guest's record, from the bytes that templates/guest/runner/send.c puts out.
import { PULSE_BYTE } from "../../spec/abi.ts";

/** More text than this is a flood, and is cut. */
export const MAX_RECORD = 256 << 20;
const CODE = 0x80;

/**
 * A byte under 128 is itself. Any other starts a code of three bytes with seven bits in each: a length, then a number.
 * That many bytes are repeated from that far back. With a length of 0, the number is a byte of the text.
 */
export function unpackRecord(sent: Uint8Array, most = MAX_RECORD): string {
  let text = Buffer.alloc(4 * sent.length + CODE);
  let [size, code, parts] = [0, 0, 0];
  for (let at = 0; at < sent.length && size < most; at++) {
    const byte = sent[at] as number;
    if (byte === PULSE_BYTE) continue;
    if (size + CODE > text.length) text = Buffer.concat([text], 2 * text.length);
    if (byte < CODE) {
      text[size++] = byte;
      code = parts = 0;
      continue;
    }
    code = code * CODE + byte - CODE;
    if (++parts < 3) continue;
    const length = code >> 14;
    const number = code % (CODE * CODE);
    if (length === 0) text[size++] = number;
    else for (const end = size + length; size < end; size++) text[size] = text[size - number] ?? 0;
    code = parts = 0;
  }
  return text.toString("utf8", 0, size);
}
