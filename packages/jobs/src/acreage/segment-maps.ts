/** What the map shows in a sampled segment, where that is not simply its count. */

import { AreaframeError, countOf, formatFixed, quote, type Warn } from "@areaframe/base";
import { ratioOfSums, valuesAt } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { tabulate } from "../land/count.ts";
import type { LandMap } from "../land/map.ts";
import { unitsPerHectare } from "../land/table.ts";
import type { Zones } from "../shared/zones.ts";
import type { Crop } from "./crops.ts";
import { amountsIn, groundOf, type Land } from "./land.ts";
import type { AcreageOptions } from "./options.ts";
import type { Reports } from "./read-sample.ts";

interface Counted {
  reports: Reports;
  segments: Zones;
  map: LandMap;
  crops: Crop[];
  lands: Land[];
}

/** Where fields outline the observed part of a segment, the map is read in that part, and expanded as the report was. */
export async function withObservedParts(
  { reports, segments, map, crops, lands }: Counted,
  options: AcreageOptions,
  context: JobContext,
): Promise<Land[]> {
  const { observedShares: shares, fields } = reports;
  if (!shares || !fields?.outlinesOf) return lands;
  const isOutlined = (i: number): boolean =>
    shares[i] < 1 && Math.abs(fields.listed[i] / reports.size[i] - 1) < 0.1;
  const outlined = [...reports.segments].filter((_, i) => isOutlined(i));
  if (outlined.length === 0) return lands;
  const ids = {
    names: outlined.map((segment) => segments.ids.names[segment]),
    codes: Int32Array.from(outlined.keys()),
  };
  const parts = { name: segments.name, crs: segments.crs, polygons: fields.outlinesOf(outlined), ids };
  const { rule, threads } = options;
  const { tables } = await tabulate(
    context,
    map,
    { layers: { parts }, tables: { cells: ["parts"] }, rule, threads },
    options.continuous ? "means" : "classes",
  );
  return lands.map((land, j) => {
    const own = structuredClone(land.segments);
    const ground = groundOf(own);
    amountsIn(tables.cells, crops[j].classes, unitsPerHectare[options.unit]).forEach(
      ({ mapped, seen, unseen }, cell) => {
        const segment = outlined[tables.cells.zones[0][cell]];
        const factor = ground[segment] / (seen + unseen);
        if (!Number.isFinite(factor)) return;
        own.mapped[0][segment] = factor * mapped;
        own.seen[segment] = factor * seen;
        own.unseen[segment] = factor * unseen;
      },
    );
    return { ...land, segments: own };
  });
}

/** Takes each segment's mapped area from `--out-of-fold`, in place of the count. */
export function withOutOfFold(
  { reports, lands, crops }: Counted,
  { unit }: AcreageOptions,
  warn: Warn,
): Land[] {
  const { outOfFold, file } = reports;
  if (!outOfFold) return lands;
  if (outOfFold.length !== crops.length) {
    const wanted =
      crops.length > 1 ? "one for each of --y, in that order" : "one, as --y has one set of classes";
    throw usageError("outOfFold", `names ${countOf(outOfFold.length, "column")}. Give ${wanted}.`);
  }
  return outOfFold.map(({ name, values }, j) => {
    if (reports.y.some((own) => own.values.every((value, i) => value === values[i]))) {
      const message = `${file}: ${quote(name)} is the same as the reports. --out-of-fold takes what a map that did not see each segment shows in it.`;
      throw new AreaframeError("input", message, { file, column: name });
    }
    const mapped = lands[j].segments.mapped[0].slice();
    const ratio = ratioOfSums(values, valuesAt(mapped, reports.segments));
    if (Math.abs(Math.log(ratio)) > Math.log(1.25))
      warn(
        "reports-far-from-map",
        `${quote(name)} is ${formatFixed(ratio, 2)} times what the map shows in the same segments, which biases the estimates. --out-of-fold must be in ${unit}, in the order of --y, and from maps made like this one.`,
      );
    for (const [i, segment] of reports.segments.entries()) mapped[segment] = values[i];
    return { ...lands[j], segments: { ...lands[j].segments, mapped: [mapped] } };
  });
}
