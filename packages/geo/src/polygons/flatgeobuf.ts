/** FlatGeobuf, through its library's own parts: its whole reader fails on a feature with no geometry, and passes a file that is cut short. */
import { AreaframeError, type Source } from "@areaframe/base";
import { ByteBuffer } from "flatbuffers";
import { Feature } from "flatgeobuf/lib/mjs/flat-geobuf/feature.js";
import { parseProperties } from "flatgeobuf/lib/mjs/generic/feature.js";
import { fromGeometry } from "flatgeobuf/lib/mjs/geojson/geometry.js";
import { fromByteBuffer } from "flatgeobuf/lib/mjs/header-meta.js";
import { calcTreeSize } from "flatgeobuf/lib/mjs/packedrtree.js";
import { damaged, readAll } from "./files.ts";
import type { Features, LayerOptions } from "./layer.ts";
import { checkFeatureCount } from "./limits.ts";

const signatureLength = 8;

/** Each record starts with its length. It is copied, since its numbers must be aligned in memory. */
function recordAt(bytes: Uint8Array, at: number): ByteBuffer {
  const end = at + 4 + new ByteBuffer(bytes).readUint32(at);
  if (!(end <= bytes.length)) throw new RangeError("A record runs past the end.");
  return new ByteBuffer(new Uint8Array(bytes.subarray(at, end)));
}

function decode(source: Source, options: LayerOptions): Features {
  const bytes = readAll(source);
  const first = recordAt(bytes, signatureLength);
  const { featuresCount, indexNodeSize, geometryType, columns, crs } = fromByteBuffer(first);
  checkFeatureCount(source.name, featuresCount, options);
  const index = indexNodeSize && featuresCount && calcTreeSize(featuresCount, indexNodeSize);
  const features: Features["features"] = [];
  for (let at = signatureLength + first.capacity() + index; at < bytes.length; ) {
    const record = recordAt(bytes, at);
    const feature = Feature.getSizePrefixedRootAsFeature(record);
    const shape = options.isTable ? null : feature.geometry();
    const isEmpty = !shape || shape.xyLength() + shape.partsLength() === 0;
    features.push({
      type: "Feature",
      properties: {
        ...Object.fromEntries(columns?.map(({ name }) => [name, null]) ?? []),
        ...parseProperties(feature, columns),
      },
      geometry: isEmpty ? null : fromGeometry(shape, geometryType),
    });
    checkFeatureCount(source.name, features.length, options);
    at += record.capacity();
  }
  // A count of 0 is that of a writer that did not know it.
  if (featuresCount && features.length !== featuresCount) throw new RangeError("Features are missing.");
  const code = crs?.code ? `${crs.org ?? "EPSG"}:${crs.code}` : undefined;
  return { features, statedCrs: [code, crs?.wkt].filter((text) => typeof text === "string") };
}

export function flatGeobufFeatures(source: Source, options: LayerOptions): Features {
  try {
    return decode(source, options);
  } catch (error) {
    if (error instanceof AreaframeError) throw error;
    throw damaged(source.name, "its features do not fit its header");
  }
}
