// The slices of a long log, at a few bytes each. They become objects again only if someone asks to see them all.
import { ORDINARY, type Slice, type Timeline } from "./timeline.ts";

const BATCH = 64;
const PAGE = 1 << 16;
const MOST_BYTES = 5 * 8;

type Placed = [place: number, slice: Slice];

export class PackedSlices {
  /** The latest, to which more may be added. */
  readonly open: Slice[] = [];
  /** Each CPU's last slice of a task, and its last of ordinary tasks, may still change. */
  private readonly lasts: (Placed | undefined)[] = [];
  private readonly pages: Uint8Array[] = [];
  private page = new Uint8Array(0);
  private size = 0;
  private count = 0;
  /** Of the slice that was packed last. Most come next, begin where it ended, and are about as long. */
  private readonly before = { place: -1, to: 0, length: 0 };

  packIfFull(): void {
    if (this.open.length < BATCH) return;
    for (const slice of this.open.splice(0)) {
      const lane = 2 * (slice.cpu ?? 0) + Number(slice.task === ORDINARY);
      for (const [other, last] of this.lasts.entries()) {
        const hasMoved = slice.task !== ORDINARY && last?.[1].task === slice.task;
        if (!last || !(other === lane || hasMoved)) continue;
        this.pack(last);
        this.lasts[other] = undefined;
      }
      this.lasts[lane] = [this.count++, slice];
    }
  }

  /** The whole timeline, with every time moved by this much. */
  timeline(rest: Omit<Timeline, "slices">, by: number): Timeline {
    const placed = (): Iterable<Placed> => this.unpack(by);
    let all: Slice[] | undefined;
    const slices = (): Slice[] => {
      if (all) return all;
      all = new Array<Slice>(this.count + this.open.length);
      for (const [place, slice] of placed()) all[place] = slice;
      return all;
    };
    if (this.pages.length <= 1) return { ...rest, slices: slices() };
    return {
      ...rest,
      get slices(): Slice[] {
        return slices();
      },
      set slices(others: Slice[]) {
        all = others;
      },
      *stream(): Iterable<Slice> {
        if (all) yield* all;
        else for (const [, slice] of placed()) yield slice;
      },
    };
  }

  private pack([place, { task, from, to, preempted, cpu = -1 }]: Placed): void {
    const { before } = this;
    if (this.size + MOST_BYTES > this.page.length) {
      this.pages.push(this.page.subarray(0, this.size));
      [this.page, this.size] = [new Uint8Array(PAGE), 0];
    }
    const isNext = place === before.place + 1 && from === before.to;
    const marks = 4 * cpu + 2 * Number(isNext) + Number(preempted);
    for (const number of [
      marks,
      task,
      to - from - before.length,
      ...(isNext ? [] : [place - before.place, from - before.to]),
    ])
      this.size = writeNumber(this.page, this.size, number);
    before.place = place;
    before.to = to;
    before.length = to - from;
  }

  private *unpack(by: number): Generator<Placed> {
    let [place, to, length] = [-1, by, 0];
    for (const page of [...this.pages, this.page.subarray(0, this.size)]) {
      const reader = new NumberReader(page);
      while (reader.hasMore) {
        const [marks, task] = [reader.next(), reader.next()];
        length += reader.next();
        place += marks & 2 ? 1 : reader.next();
        to += length + (marks & 2 ? 0 : reader.next());
        const slice: Slice = { task, from: to - length, to, preempted: (marks & 1) === 1 };
        if (marks >= 0) slice.cpu = marks >> 2;
        yield [place, slice];
      }
    }
    const open = this.open.map((slice, at): Placed => [this.count + at, slice]);
    const rest = [...this.lasts.filter((last) => last !== undefined).sort(([a], [b]) => a - b), ...open];
    for (const [at, slice] of rest) yield [at, { ...slice, from: slice.from + by, to: slice.to + by }];
  }
}

/** Seven bits to a byte, after the sign has been moved to the lowest bit. Returns where the next number goes. */
function writeNumber(bytes: Uint8Array, from: number, number: number): number {
  let [at, rest] = [from, number < 0 ? -2 * number - 1 : 2 * number];
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[at++] = 128 + (rest % 128);
  bytes[at] = rest;
  return at + 1;
}

class NumberReader {
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get hasMore(): boolean {
    return this.at < this.bytes.length;
  }

  next(): number {
    let sum = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = this.bytes[this.at++] ?? 0;
      sum += (byte % 128) * scale;
    }
    return sum % 2 === 1 ? -(sum + 1) / 2 : sum / 2;
  }
}
