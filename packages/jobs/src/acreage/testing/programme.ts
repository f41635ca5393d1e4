import { Random } from "@areaframe/core/statistics";
import { tiff } from "../../../../geo/src/raster/testing/tiff.ts";
import { box } from "../../../../geo/src/zonal/testing/plain.ts";

/** Each county's district, and how many of its 20 segments are sampled. */
const counties = {
  Ash: ["west", 9],
  Birch: ["west", 1],
  Cedar: ["west", 8],
  Dogwood: ["west", 7],
  Elm: ["east", 8],
  Fir: ["east", 7],
  Gum: ["east", 9],
  Hazel: ["east", 8],
} as const;

function layerOf(features: [properties: object, ring: unknown][]): {
  type: string;
  crs: object;
  features: object[];
} {
  return {
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: "EPSG:5070" } },
    features: features.map(([properties, ring]) => ({
      type: "Feature",
      properties,
      geometry: { type: "Polygon", coordinates: [ring] },
    })),
  };
}

/**
 * The options of `acreage` for a simulated year. Each county is a row of 20 segments of 100 ha. `sizes` replace some
 * counties' samples. Two in three of the sampled segments have a yield.
 */
export function surveyOf(
  year: number,
  sizes: Record<string, number> = {},
): Record<string, unknown> & { segments: { features: object[] } } {
  const entries = Object.entries(counties);
  const mapped = (k: number, i: number): number => 10 + ((i * 37 + k * 11) % 50);
  const pixels = Uint8Array.from({ length: 200 * 80 }, (_, at) => {
    const [x, y] = [at % 200, Math.floor(at / 200)];
    return (y % 10) * 10 + (x % 10) < mapped(Math.floor(y / 10), Math.floor(x / 10)) ? 1 : 2;
  });
  const strip = (k: number, from: number, to: number): unknown =>
    box(1000 * from, 2e6 - 1000 * (k + 1), 1000 * to, 2e6 - 1000 * k);
  const segments = entries.flatMap(([county, [, usual]], k) =>
    Array.from({ length: sizes[county] ?? usual }, (_, place): [object, unknown] => {
      const i = (place + year) % 20;
      const [lasting, yearly] = [new Random(20 * k + i), new Random(20 * k + i, year)];
      const wheat = mapped(k, i) * (0.9 + 0.3 * lasting.uniform()) + year * (1 + yearly.uniform());
      const cut = place % 3 === 2 ? null : 2 + k / 8 + yearly.uniform();
      return [
        { id: `farm${20 * k + i}`, wheat, oats: wheat * lasting.uniform() * 0.5, cut },
        strip(k, i, i + 1),
      ];
    }),
  );
  return {
    raster: {
      name: "map.tif",
      bytes: tiff({ width: 200, height: 80, pixels, transform: [0, 100, 0, 2e6, 0, -100] }),
    },
    areas: layerOf(
      entries.map(([county, [district]], k) => [
        { county, district, label: `${county} County` },
        strip(k, 0, 20),
      ]),
    ),
    areaId: "county",
    district: "district",
    segments: layerOf(segments),
    segmentId: "id",
    y: "wheat",
    classes: 1,
  };
}
