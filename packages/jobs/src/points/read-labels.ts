/** What the labels so far show, exactly as `estimate map-accuracy` would print it. */
import { shareOf } from "@areaframe/core/map-accuracy";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import { parseOptions } from "../framework/schema/parse-options.ts";
import { assess } from "../map-accuracy/assess.ts";
import { checkClasses } from "../map-accuracy/flags.ts";
import { estimateMapAccuracy } from "../map-accuracy/jobs.ts";
import type { EstimateOptions } from "../map-accuracy/options.ts";
import { readSample } from "../map-accuracy/read-sample.ts";
import { type DrawPointsOptions, drawPointsOptions } from "./options.ts";

export interface Evidence {
  /** A stratum's labelled points, and those of them that are of a class. */
  points(stratum: string): number;
  hits(name: string, stratum: string): number;
  /** A class's area, and half its interval as a share of that. It is infinite where no point found the class. */
  marginOf(name: string): { estimate: number; margin: number };
}

const passedOn = [
  "design",
  "sample",
  "reference",
  "labels",
  "point",
  "confidence",
  "legend",
  "dropMissing",
  "missing",
  "sheet",
  "encoding",
  "decimal",
] as const;

export async function readEvidence(options: DrawPointsOptions, context: JobContext): Promise<Evidence> {
  const given = Object.fromEntries(passedOn.map((name) => [name, options[name]]));
  const own = parseOptions(estimateMapAccuracy, given) as EstimateOptions;
  const cleared = Object.fromEntries(Object.keys(drawPointsOptions).map((name) => [name, undefined]));
  const inner = context.with({ ...cleared, ...own });
  const labelled = await readSample(own, inner);
  checkClasses(labelled, inner.warn);
  const { classes, strata, sample, assessment } = assess(labelled, own, inner);
  return {
    points: (stratum) => sample.points[strata.indexOf(stratum)] ?? 0,
    hits(name, stratum) {
      const [k, h] = [classes.indexOf(name), strata.indexOf(stratum)];
      return sum(sample.cells.map((cell) => (cell.stratum === h ? cell.count * shareOf(cell, k) : 0)));
    },
    marginOf(name) {
      const { estimate = 0, limits } = assessment.areas[classes.indexOf(name)] ?? {};
      // Land without points is left out of the estimate, so no margin is met until it has some.
      const isWhole = sample.areas.every((area, h) => area === 0 || sample.points[h] > 0);
      return {
        estimate: estimate || 0,
        margin: estimate > 0 && isWhole ? (limits.upper - limits.lower) / 2 / estimate : Infinity,
      };
    },
  };
}
