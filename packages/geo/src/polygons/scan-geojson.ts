/**
 * Parses GeoJSON without making an array for each position, which is most of what JSON.parse would do.
 * Coordinates are lifted out into flat arrays, and JSON.parse gets the rest, with a number in their place.
 */
import { memorySource, type Source } from "@areaframe/base";
import { decodeText, markedEncoding, tryDecoding } from "@areaframe/base/encodings";
import { type Lifted, liftCoordinates } from "@areaframe/kernel/geojson";
import { readAll } from "./files.ts";

interface Scanned {
  root: unknown;
  lifted?: Lifted;
}

/** Undefined if the bytes are not UTF-8. */
function scanUtf8(file: Source): Scanned | undefined {
  const { rest, ...lifted } = liftCoordinates(file);
  const text = tryDecoding("utf-8", rest);
  try {
    return text === undefined ? undefined : { root: JSON.parse(text), lifted };
  } catch {
    // Parsed again as it is, for the error's true position.
    return { root: JSON.parse(decodeText(readAll(file))) };
  }
}

/** Throws JSON.parse's SyntaxError for a file that is not JSON. `decode` is for one that is not in UTF-8. */
export function scanGeoJson(file: Source, decode: (bytes: Uint8Array) => string = decodeText): Scanned {
  const scanned = markedEncoding(file.read(0, 4))?.startsWith("utf-16") ? undefined : scanUtf8(file);
  if (scanned) return scanned;
  const text = decode(readAll(file));
  return (
    scanUtf8(memorySource({ name: file.name, bytes: new TextEncoder().encode(text) })) ?? {
      root: JSON.parse(text),
    }
  );
}
