// Archives with any names in them, which the usual tools would refuse to make.
import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { Header } from "tar";

/** `files` maps a path to its contents, or to `{ link }`. */
export function tarGz(files) {
  const blocks = Object.entries(files).flatMap(([path, contents]) => {
    const isLink = typeof contents.link === "string";
    const data = Buffer.from(isLink ? "" : contents);
    const kind = isLink ? { type: "SymbolicLink", linkpath: contents.link } : { type: "File" };
    const header = new Header({ path, size: data.length, mode: 0o644, ...kind });
    header.encode();
    return [header.block, data, Buffer.alloc(-data.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]), { level: 1 });
}

/** A boot header and then `code`, as a kernel of the boot protocol `version` has them. */
export function bootImage(code = "", { version = 0x20f, xloadflags = 0 } = {}) {
  const header = Buffer.alloc(0x400);
  header[0x1f1] = 1;
  header.writeUInt32LE(1, 0x1f4);
  header.write("HdrS", 0x202);
  header.writeUInt16LE(version, 0x206);
  header.writeUInt16LE(0x100, 0x20e);
  header.writeUInt16LE(xloadflags, 0x236);
  header.write("9.9.9 ", 0x300);
  return Buffer.concat([header, Buffer.from(code)]);
}

/**
 * `files` is a list of [name, contents]. A name may be bytes, and no flag tells its encoding. As in Finder's zips, the
 * count of entries is cut to 16 bits.
 */
export function zip(files) {
  const [bodies, index] = [[], []];
  let offset = 0;
  for (const [name, data] of files.map((file) => file.map((each) => Buffer.from(each)))) {
    const packed = data.length > 0 ? deflateRawSync(data) : Buffer.of(3, 0);
    const shared = numbers(
      [20, 2],
      [0, 2],
      [8, 2],
      [0, 4],
      [crc32(data), 4],
      [packed.length, 4],
      [data.length, 4],
      [name.length, 2],
      [0, 2],
    );
    bodies.push(Buffer.concat([Buffer.from("PK\x03\x04"), shared, name, packed]));
    index.push(Buffer.concat([Buffer.from("PK\x01\x02\x14\0"), shared, Buffer.alloc(10), numbers([offset, 4]), name]));
    offset += bodies.at(-1).length;
  }
  const end = numbers(
    [0, 4],
    [files.length, 2],
    [files.length, 2],
    [Buffer.concat(index).length, 4],
    [offset, 4],
    [0, 2],
  );
  return Buffer.concat([...bodies, ...index, Buffer.from("PK\x05\x06"), end]);
}

function numbers(...fields) {
  return Buffer.concat(fields.map(([value, size]) => Buffer.from(Uint32Array.of(value).buffer, 0, size)));
}
