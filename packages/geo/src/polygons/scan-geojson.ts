/**
 * Parses GeoJSON without making an array for each position, which is most of what JSON.parse would do.
 * Coordinates are lifted out into flat arrays, and JSON.parse gets the rest, with a number in their place.
 */
import { decodeText, markedEncoding, tryDecoding } from "@areaframe/base/encodings";
import { CoordinateScanner, isSpace, type Lifted } from "./scan-coordinates.ts";

/** Stands for "coordinates" in a geometry whose coordinates were lifted, and holds their index in `marks`. */
export const liftedKey = "\u007f";

const encoder = new TextEncoder();
const coordinatesKey = encoder.encode('"coordinates"');
const propertiesKey = encoder.encode('"properties"');
/** Python writes a missing number so, though JSON forbids it. It is read as an empty value of the same length. */
const notANumber = encoder.encode("NaN");
const blank = encoder.encode('"" ');
const quotation = 0x22;
const colon = 0x3a;
const backslash = 0x5c;
const openObject = 0x7b;
const closeObject = 0x7d;

function holdsAt(bytes: Uint8Array, start: number, word: Uint8Array): boolean {
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word[i]) return false;
  return true;
}

/** The JSON without the coordinates that the scanner took. It is never longer than the original. */
function liftCoordinates(bytes: Uint8Array, scanner: CoordinateScanner): Uint8Array {
  const rest = new Uint8Array(bytes.length);
  let length = 0;
  let depth = 0;
  /** The depth of the object whose "properties" are being passed. They are the user's own, and are left alone. */
  let propertiesDepth = Infinity;
  for (let at = 0; at < bytes.length; ) {
    const start = at;
    const code = bytes[at++];
    rest[length++] = code;
    if (code === openObject) depth++;
    else if (code === closeObject && depth-- === propertiesDepth) propertiesDepth = Infinity;
    else if (code === notANumber[0] && holdsAt(bytes, start, notANumber)) {
      rest.set(blank, length - 1);
      length += 2;
      at += 2;
    }
    if (code !== quotation) continue;
    for (let escaped = false; at < bytes.length; ) {
      const letter = bytes[at++];
      rest[length++] = letter;
      if (letter === quotation && !escaped) break;
      escaped = letter === backslash && !escaped;
    }
    if (depth > propertiesDepth) continue;
    propertiesDepth = holdsAt(bytes, start, propertiesKey) ? depth : Infinity;
    if (!holdsAt(bytes, start, coordinatesKey)) continue;
    let next = at;
    while (isSpace(bytes[next])) next++;
    const index = scanner.marks.length;
    const end = bytes[next] === colon ? scanner.lift(next + 1) : -1;
    if (end < 0) continue;
    // The space keeps the index apart from whatever follows.
    const member = `"${liftedKey}":${index} `;
    length -= coordinatesKey.length;
    for (let i = 0; i < member.length; i++) rest[length++] = member.charCodeAt(i);
    at = end;
  }
  return rest.subarray(0, length);
}

interface Scanned {
  root: unknown;
  lifted?: Lifted;
}

/** Undefined if the bytes are not UTF-8. */
function scanUtf8(bytes: Uint8Array): Scanned | undefined {
  const scanner = new CoordinateScanner(bytes);
  const rest = tryDecoding("utf-8", liftCoordinates(bytes, scanner));
  try {
    return rest === undefined ? undefined : { root: JSON.parse(rest), lifted: scanner };
  } catch {
    // Parsed again as it is, for the error's true position.
    return { root: JSON.parse(decodeText(bytes)) };
  }
}

/** Throws JSON.parse's SyntaxError for a file that is not JSON. `decode` is for one that is not in UTF-8. */
export function scanGeoJson(file: Uint8Array, decode: (bytes: Uint8Array) => string = decodeText): Scanned {
  const scanned = markedEncoding(file)?.startsWith("utf-16") ? undefined : scanUtf8(file);
  if (scanned) return scanned;
  const text = decode(file);
  return scanUtf8(encoder.encode(text)) ?? { root: JSON.parse(text) };
}
