import { countOf, type Warn } from "@areaframe/base";
import type { Finding } from "@areaframe/kernel/rings";
import { CrossingFinder } from "./crossing.ts";
import type { Layer } from "./layer.ts";
import { boundsOf, encloses, polygonsOf, ringOf } from "./rings.ts";

const mostNamed = 5;

/** What is said of the features that have each fault. */
const faults = {
  "null-geometry": "no geometry, or none with an area. Nothing is counted there.",
  "self-crossing":
    "a ring that crosses itself, so that its area is ambiguous. Mend the layer with ogr2ogr -makevalid.",
  "rings-crossing":
    "rings that cross each other, as overlapping parts or a hole across a border do, so that its area is ambiguous. Mend the layer with ogr2ogr -makevalid.",
  "hole-outside": "a hole that is not inside its outline. Mend the layer with ogr2ogr -makevalid.",
  "crossing-unchecked": "a ring too tangled or long to check for crossings. Check the layer in a GIS.",
  antimeridian:
    "an edge across the 180th meridian, which was taken the short way round. If the long way is meant, add vertices along it.",
};

/** Warns of features that may not be counted as the user expects. `describe` names one, as in `feature 3 ("Adams")`. */
export function checkShapes(layer: Layer, describe: (feature: number) => string, warn: Warn): void {
  const set = layer.polygons;
  const { coordinates, ringStarts, polygonStarts, featureStarts } = set;
  const crossings = new CrossingFinder();
  const found = new Map<keyof typeof faults, Map<number, string>>();
  const note = (fault: keyof typeof faults, feature: number, place = ""): void => {
    found.set(fault, (found.get(fault) ?? new Map()).set(feature, place));
  };
  const noteCrossing = (fault: keyof typeof faults, feature: number, finding: Finding): void => {
    if (finding === "unknown") note("crossing-unchecked", feature);
    else if (finding)
      note(fault, feature, ` at (${finding.map((value) => Number(value.toPrecision(9))).join(", ")})`);
  };
  for (const feature of layer.cutAtAntimeridian) note("antimeridian", feature);
  for (let feature = 0; feature < featureStarts.length - 1; feature++) {
    if (featureStarts[feature] === featureStarts[feature + 1]) note("null-geometry", feature);
    for (let polygon = featureStarts[feature]; polygon < featureStarts[feature + 1]; polygon++) {
      const first = polygonStarts[polygon];
      const end = polygonStarts[polygon + 1];
      const outline = end - first > 1 && boundsOf(ringOf(set, first));
      for (let ring = first; ring < end; ring++) {
        if (outline && !encloses(outline, boundsOf(ringOf(set, ring)))) note("hole-outside", feature);
        const crossing = crossings.within(coordinates, 2 * ringStarts[ring], 2 * ringStarts[ring + 1]);
        noteCrossing("self-crossing", feature, crossing);
      }
    }
    if (polygonStarts[featureStarts[feature + 1]] - polygonStarts[featureStarts[feature]] > 1)
      noteCrossing("rings-crossing", feature, crossings.between(polygonsOf(set, feature).flat()));
  }
  for (const [fault, features] of found) {
    const named = [...features].slice(0, mostNamed).map(([feature, place]) => describe(feature) + place);
    const more = features.size > mostNamed ? ` and ${countOf(features.size - mostNamed, "other")}` : "";
    warn(
      fault,
      `${layer.name}: ${named.join(", ")}${more} ${features.size > 1 ? "have" : "has"} ${faults[fault]}`,
    );
  }
}
