// Readable names for files whose names are in a code page that nothing records.
import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

/** On a tie the first wins. Greek DOS is what a Greek Windows writes in a zip. */
const READINGS: ((bytes: Buffer) => string)[] = [
  (bytes) => iconv.decode(bytes, "cp737"),
  (bytes) => iconv.decode(bytes, "cp1253"),
  (bytes) => iconv.decode(bytes, "iso-8859-7"),
  (bytes) => iconv.decode(beforeUnzip(bytes), "cp737"),
  (bytes) => iconv.decode(bytes, "cp1252"),
  (bytes) => iconv.decode(bytes, "cp850"),
];

/** Greek letters, from the commonest. */
const GREEK = "αοιετσνηυρπκμλςωδγχθφβξζψ";
/** What a word does not have. */
const ODDITIES = [
  /\p{Ll}(?=\p{Lu})/gu,
  /\p{Lu}{2}(?=\p{Ll})/gu,
  /ς(?=\p{L})|(?<!\p{L})ς|σ(?!\p{L})/gu,
  /[άέήίόύώΆΈΉΊΌΎΏ](?=\p{L}*[άέήίόύώΆΈΉΊΌΎΏ])/gu,
  /(?<=\p{L})[ΆΈΉΊΌΎΏ]|(?<![αεουάέόύΑΕΟΥ])[ϊϋΐΰΪΫ]/gu,
  /(?<=\p{L}{2})[βγδζθκλμξπτφχψ](?!\p{L})/giu,
  /[a-z](?=\p{sc=Greek})|\p{sc=Greek}(?=[a-z])/giu,
];
/** How much each counts against a reading. The commonest Greek letter counts 0, and the rarest 3. */
const COST = { oddity: 5, latinLetter: 4, noLetter: 10 };

export function readableName(bytes: Buffer): string {
  // A short name may be UTF-8 by chance. That shows if it has a character that does not exist.
  const isUnicode = isUtf8(bytes) && !/(?=\p{Cn})[\0-\uffff]/u.test(bytes.toString());
  const text = isUnicode ? bytes.toString() : likeliest(READINGS.map((read) => read(bytes)));
  // unzip writes a letter as #U03b1 if the locale lacks it.
  return text
    .replace(/#U(0[1-9a-f][\da-f]{2}|00[a-f][\da-f]|1f[\da-f]{2})/g, (_, hex) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    )
    .replace(/\p{Cc}/gu, "_");
}

/** unzip takes the names in a zip from Windows for code page 850, and turns them into 1252. It drops each Greek "α". */
function beforeUnzip(bytes: Buffer): Buffer {
  const text = iconv.decode(bytes, "cp1252");
  const before = iconv.encode(text, "cp850");
  return iconv.decode(before, "cp850") === text ? before : Buffer.alloc(bytes.length, 0xff);
}

function likeliest(readings: string[]): string {
  const costs = readings.map(strangeness);
  return readings[costs.indexOf(Math.min(...costs))] as string;
}

function strangeness(text: string): number {
  const letters = [...text.replace(/[\0-\x7f]/g, "")].map((char) => {
    const plain = char.normalize("NFD").charAt(0).toLowerCase();
    if (GREEK.includes(plain)) return GREEK.indexOf(plain) / 8;
    return /[a-zßæø]/.test(plain) ? COST.latinLetter : COST.noLetter;
  });
  const oddities = ODDITIES.flatMap((oddity) => text.match(oddity) ?? []);
  return letters.reduce((sum, cost) => sum + cost, 0) + oddities.length * COST.oddity;
}

/** Takes a name that is not in `taken` yet: "a.zip", or else "a (2).zip". */
export function takeName(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = name.replace(/(?<!^)\.|$/, (dot) => ` (${count})${dot}`);
  taken.add(free);
  return free;
}

interface Folder {
  taken: Set<string>;
  /** By their bytes. */
  folders: Map<string, Folder & { name: string }>;
}

/** Readable paths for an archive's entries. Two entries never get the same one. */
export class EntryNames {
  private readonly root: Folder = { taken: new Set(), folders: new Map() };

  /** Each part has a character for each byte. */
  of(parts: string[], kind: "file" | "folder"): string[] {
    let folder = this.root;
    return parts.map((part, level) => {
      const fresh = (): string => takeName(readableName(Buffer.from(part, "latin1")).normalize("NFC"), folder.taken);
      if (kind === "file" && level === parts.length - 1) return fresh();
      const inner = folder.folders.get(part) ?? { name: fresh(), taken: new Set<string>(), folders: new Map() };
      folder.folders.set(part, inner);
      folder = inner;
      return inner.name;
    });
  }
}
