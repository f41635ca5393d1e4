/** The dBASE tables of shapefiles and raster attribute tables. */
import { AreaframeError, quote, type Source, type Warn } from "@areaframe/base";
import { type Decode, decoderFor, decodeText, tryDecoding } from "@areaframe/base/encodings";
import { type Attributes, recordMaker } from "./attributes.ts";
import { damaged, readAll, sidecar, stemOf, viewOf } from "./files.ts";
import { checkFeatureCount, type LayerLimits } from "./limits.ts";

export interface DbfOptions extends LayerLimits {
  warn: Warn;
  /** Used where no .cpg file names the encoding. */
  encoding?: string;
}

interface Field {
  name: Uint8Array;
  type: string;
  offset: number;
  length: number;
}

const endOfFields = 0x0d;
const deletedMark = 0x2a;

/** The code page that each language driver id, in byte 29 of the header, stands for. */
const driversOfPage: [page: string, drivers: number[]][] = [
  ["437", [1, 9, 11, 13, 15, 17, 21, 24, 25, 27]],
  ["850", [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]],
  ["852", [31, 34, 35, 64, 100, 135]],
  ["866", [38, 101]],
  ["874", [80, 124]],
  ["932", [19, 123]],
  ["936", [77, 122]],
  ["949", [78, 121]],
  ["950", [79, 120]],
  ["1250", [200]],
  ["1251", [201]],
  ["1252", [3, 87, 88, 89]],
  ["1253", [203]],
  ["1254", [202]],
  ["1255", [125]],
  ["1256", [126]],
  ["1257", [204]],
];

function fieldsOf(file: string, bytes: Uint8Array, headerLength: number, recordLength: number): Field[] {
  const fields: Field[] = [];
  let offset = 1;
  for (let at = 32; at + 32 <= headerLength && bytes[at] !== endOfFields; at += 32) {
    const name = bytes.subarray(at, at + 11);
    const length = bytes[at + 16];
    const type = String.fromCharCode(bytes[at + 11]);
    if (length > 0)
      fields.push({
        name: name.includes(0) ? name.subarray(0, name.indexOf(0)) : name,
        type,
        offset,
        length,
      });
    offset += length;
  }
  if (offset > recordLength) throw damaged(file, "its fields are longer than its records");
  return fields;
}

/** `text` is all the table's text, run together. */
function chooseDecoder(source: Source, driver: number, text: () => Uint8Array, options: DbfOptions): Decode {
  const cpg = sidecar(source, "cpg");
  const stated = cpg && decodeText(cpg.read(0, 100)).trim();
  const named = [stated, options.encoding].map((name) => name && decoderFor(name)).find(Boolean);
  if (named) return named;
  // Writers stamp any driver id on UTF-8, and text in another encoding is hardly ever valid UTF-8.
  if (tryDecoding("utf-8", text()) !== undefined) return decoderFor("utf-8") as Decode;
  const page = stated ? undefined : driversOfPage.find(([, drivers]) => drivers.includes(driver))?.[0];
  if (!page) {
    const problem = stated ? `has the unknown encoding ${quote(stated)}` : "does not name its encoding";
    const message = `${source.name} ${problem}, and was read as windows-1252. If its names look wrong, write the encoding, such as 1250, in ${stemOf(source.name)}.cpg beside it.`;
    options.warn("encoding-assumed", message);
  }
  return decoderFor(page ?? "1252") as Decode;
}

/** The bytes of a record's text fields and of the field names, with the rest blanked. */
function textOf(body: Uint8Array, fields: Field[], recordLength: number): Uint8Array {
  const text = new Uint8Array(body.length + 12 * fields.length);
  fields.forEach(({ name, type, offset, length }, i) => {
    text.set(name, body.length + 12 * i);
    if (type !== "C") return;
    for (let at = offset; at < body.length; at += recordLength) text.set(body.subarray(at, at + length), at);
  });
  return text;
}

function cellValue(type: string, cell: Uint8Array, decode: Decode): Attributes[string] {
  if (type === "I" && cell.length === 4) return viewOf(cell).getInt32(0, true);
  let end = cell.indexOf(0) < 0 ? cell.length : cell.indexOf(0);
  while (end > 0 && cell[end - 1] === 0x20) end--;
  const text = decode(cell.subarray(0, end)).trimStart();
  if (text === "") return null;
  if (type === "L") return /^[TY]/i.test(text) ? true : /^[FN]/i.test(text) ? false : null;
  if (type === "D") return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (type !== "N" && type !== "F") return text;
  if (text.startsWith("*")) return null;
  const value = Number(text);
  // An identifier of more than 15 digits would lose its last ones as a number.
  const isLongInteger = !Number.isSafeInteger(value) && /^-?\d+$/.test(text);
  return Number.isFinite(value) && !isLongInteger ? value : text;
}

/** A .dbf's records in order, with `null` for each one that is marked as deleted. */
export function readDbf(source: Source, options: DbfOptions): (Attributes | null)[] {
  const file = source.name;
  const bytes = readAll(source);
  if (bytes.length < 32) throw damaged(file, "it has no header");
  if ((bytes[0] & 7) === 4)
    throw new AreaframeError("input", `${file} is a dBASE 7 table. Save it as dBASE III or IV.`, { file });
  const view = viewOf(bytes);
  const count = view.getUint32(4, true);
  const headerLength = view.getUint16(8, true);
  const recordLength = view.getUint16(10, true);
  if (headerLength < 32 || headerLength + count * recordLength > bytes.length)
    throw damaged(file, `it is too short for its ${count} records`);
  checkFeatureCount(file, count, options);
  const fields = fieldsOf(file, bytes, headerLength, recordLength);
  const body = bytes.subarray(headerLength, headerLength + count * recordLength);
  const decode = chooseDecoder(source, bytes[29], () => textOf(body, fields, recordLength), options);

  // Names are cut to ten bytes, which can make two alike. The later ones are numbered.
  const uses = new Map<string, number>();
  const names = fields.map((field) => {
    const name = decode(field.name).trim();
    uses.set(name, (uses.get(name) ?? 0) + 1);
    return uses.get(name) === 1 ? name : `${name}_${uses.get(name)}`;
  });
  const makeRecord = recordMaker(names);
  return Array.from({ length: count }, (_, record) => {
    const start = record * recordLength;
    if (body[start] === deletedMark) return null;
    return makeRecord((column) => {
      const { type, offset, length } = fields[column];
      return cellValue(type, body.subarray(start + offset, start + offset + length), decode);
    });
  });
}
