import { AreaframeError, countOf } from "@areaframe/base";

/** The stated limits of one layer. */
export const polygonLimits = {
  features: 10_000_000,
  vertices: 200_000_000,
  /** GeoJSON is read as one string, which JavaScript caps a little above this. */
  geoJsonBytes: 500_000_000,
  fileBytes: 2_000_000_000,
  unpackedBytes: 2_000_000_000,
};

/** Ceilings that a host sets below the stated ones. */
export interface LayerLimits {
  maxFeatures?: number;
  maxVertices?: number;
  maxUnpackedBytes?: number;
}

export function overLimit(file: string, amount: string, remedy: string): AreaframeError {
  return new AreaframeError("limit", `${file} has more than ${amount}, which is the limit. ${remedy}`, {
    file,
  });
}

export function checkFeatureCount(file: string, count: number, limits: LayerLimits): void {
  const most = Math.min(limits.maxFeatures ?? Infinity, polygonLimits.features);
  if (count > most) throw overLimit(file, countOf(most, "feature"), "Split it into several files.");
}
