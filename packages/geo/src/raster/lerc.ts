/** Esri's LERC, as libtiff stores it: one blob to a block, which may be packed again. */
import { lasting, NotYet } from "@areaframe/base";
import type Lerc from "lerc";
import { convertRemedy, rasterFault } from "./faults.ts";
import type { TiffBand } from "./tiff-band.ts";

let library: typeof Lerc | undefined;

async function load(): Promise<void> {
  library = (await import("lerc")).default;
}

/** The blob's own bytes, if its header is that of a block of this band. The decoder would allocate whatever it says. */
function checkedBlob(
  bytes: Uint8Array,
  { blockWidth, blockHeight, samples }: TiffBand,
): ArrayBuffer | undefined {
  if (bytes.length < 42 || String.fromCharCode(...bytes.subarray(0, 6)) !== "Lerc2 ") return undefined;
  const [version, ...words] = new Int32Array(new Uint8Array(bytes.subarray(6, 42)).buffer);
  if (version >= 3) words.shift();
  if (version < 4) words.splice(2, 0, 1);
  const [height, width, depth, , , size] = words;
  const fits = width === blockWidth && height <= blockHeight && depth <= samples && size <= bytes.length;
  return fits ? new Uint8Array(bytes.subarray(0, size)).buffer : undefined;
}

/** A block's samples, or `undefined` if it is damaged. */
export function decodeLerc(bytes: Uint8Array, band: TiffBand): Uint8Array | undefined {
  if (!library) throw new NotYet("The decoder of LERC", () => lasting(load()));
  const blob = checkedBlob(bytes, band);
  let decoded: ReturnType<typeof Lerc.decode>;
  try {
    if (!blob) return undefined;
    decoded = library.decode(blob, { returnPixelInterleavedDims: true });
  } catch (error) {
    // The decoder fails so, through a misspelt call, on a block whose least value needs all 32 bits.
    if (error instanceof TypeError && band.bits === 32 && band.format === 1)
      throw rasterFault(
        band.file.name,
        `has large UInt32 values under LERC, which are not read. ${convertRemedy}`,
      );
    return undefined;
  }
  const {
    pixels: [values],
    mask,
    dimCount: depth,
  } = decoded;
  const { samples, bits, format } = band;
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  if (values?.BYTES_PER_ELEMENT !== bits / 8 || isFloat !== (format === 3)) return undefined;
  // The blob's mask stands for NaN, or for a last band of alpha that was left out.
  if (depth === samples) {
    if (mask && isFloat)
      for (let at = 0; at < values.length; at++) if (!mask[Math.floor(at / depth)]) values[at] = Number.NaN;
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  }
  if (depth !== samples - 1 || bits !== 8) return undefined;
  return Uint8Array.from({ length: (values.length / depth) * samples }, (_, at) => {
    const [pixel, sample] = [Math.floor(at / samples), at % samples];
    return sample < depth ? values[pixel * depth + sample] : mask && !mask[pixel] ? 0 : 255;
  });
}
