import type { Feature, MultiPolygon, Polygon } from "geojson";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import atlas from "us-atlas/counties-10m.json" with { type: "json" };

/** The study area of Cárdenas, Blanchard and Craig (1978). */
export const studyCounties: readonly string[] =
  "Clark Ellis Finney Ford Gove Graham Gray Hodgeman Lane Meade Ness Norton Phillips Rooks Rush Seward Sheridan Smith Trego".split(
    " ",
  );

export type County = Feature<Polygon | MultiPolygon, { county: string; fips: string }>;

const kansas = "20";

/** Kansas counties in longitude and latitude: the US Census Bureau's boundaries, simplified by us-atlas. */
export function kansasCounties(names: readonly string[]): County[] {
  const topology = atlas as unknown as Topology<{ counties: GeometryCollection<{ name: string }> }>;
  const shapes = topology.objects.counties.geometries.filter(({ id }) => String(id).startsWith(kansas));
  const { features } = feature(topology, {
    type: "GeometryCollection",
    geometries: shapes,
  } as typeof topology.objects.counties);
  return names.flatMap((county) =>
    features
      .filter(({ properties }) => properties.name === county)
      .map(
        ({ id, geometry }): County => ({
          type: "Feature",
          properties: { county, fips: String(id) },
          geometry: geometry as County["geometry"],
        }),
      ),
  );
}
