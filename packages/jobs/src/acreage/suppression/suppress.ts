/** `--suppress-cv` and `--suppress-n`: a result that is fit to publish. */
import { countOf, type EstimateRow, formatNumber, groupBy, printable } from "@areaframe/base";
import type { EstimatorName } from "@areaframe/core/small-area";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import type { Rewording } from "../../framework/rewording.ts";
import { usageError } from "../../framework/usage.ts";
import { percentText } from "../../shared/wording.ts";
import type { Previous } from "../../small-area/change/read-previous.ts";
import { describeChange } from "../../small-area/change/summary.ts";
import { summarize } from "../../small-area/summary.ts";
import type { AcreageOptions } from "../options.ts";
import type { AcreageDetails } from "../results.ts";
import { describeHarvest } from "../yield/with-yield.ts";
import { publishedDetails, publishedWarning } from "./details.ts";
import { type CropYear, patternsOf, type Table, tableOf } from "./patterns.ts";
import { type Estimation, estimatePools } from "./regroup.ts";
import { poolName, publishedRows, suppressionFlags } from "./rows.ts";

type Result = Outcome<EstimateRow, AcreageDetails>;

export function suppresses({ suppressCv, suppressN }: AcreageOptions): boolean {
  return suppressCv !== undefined || suppressN !== undefined;
}

export function checkSuppression(options: AcreageOptions): void {
  if (!suppresses(options) || !options.keepReports) return;
  throw usageError(
    "keepReports",
    "saves each segment's report, which a table for publication must not hold. Run twice: with it for next year, and with --suppress-cv or --suppress-n to publish.",
  );
}

function factorOf(
  variables: Pick<AcreageDetails["variables"][number], "variable" | "benchmark">[],
  name: string,
  lead: string,
): number {
  return (
    variables
      .find(({ variable }) => variable === name)
      ?.benchmark?.find(({ estimator }) => estimator === lead)?.factor ?? 1
  );
}

function lastYearOf({ rows, reports }: Previous, name: string, lead: string): CropYear {
  const { y, total } = reports.variables.find(
    ({ variable }) => variable === name,
  ) as Previous["reports"]["variables"][number];
  const own = rows.filter(({ variable, estimator }) => variable === name && estimator === lead);
  const official = own.find(({ flags }) => flags.includes("official-total"));
  return {
    rows: own,
    reports: reports.segments.map(({ area }, i) => ({ area, amount: y[i] })),
    factor: official ? (official.estimate as number) / total : 1,
  };
}

function describePools(
  suppressed: NonNullable<AcreageDetails["suppressed"]>,
  areas: number,
  { suppressCv, suppressN }: AcreageOptions,
): string {
  const orCuts = suppressed.some(({ measure }) => measure === "production") ? " (for production, cuts)" : "";
  const limits = [
    suppressCv !== undefined && `a CV over ${percentText(suppressCv)}`,
    suppressN !== undefined && `under ${countOf(suppressN, "sampled segment")}${orCuts}`,
  ]
    .filter(Boolean)
    .join(" or ");
  if (suppressed.length === 0) return `No area has ${limits}, so none is suppressed.`;
  const counts = Array.from(
    groupBy(suppressed, ({ variable, measure }) => `the ${measure} of ${printable(variable)}`),
    ([subject, pools]) => `${formatNumber(pools.flatMap((pool) => pool.areas).length)} for ${subject}`,
  );
  return `Areas with ${limits} are pooled as "other counties", with any others needed to keep them from being worked out. Of the ${formatNumber(areas)}, that is ${counts.slice(0, 6).join(", ")}${counts.length > 6 ? ", and more" : ""}.`;
}

const measuresOf: Record<Table, NonNullable<EstimateRow["measure"]>> = {
  area: "area",
  harvest: "production",
  change: "change",
};

export function suppress(
  whole: Result,
  estimation: Estimation,
  options: AcreageOptions,
  context: JobContext,
): Result & Rewording {
  const { surveys, previous } = estimation;
  const lead = whole.details.recommended as EstimatorName;
  if (lead === "direct" || lead === "regression")
    throw usageError(
      "estimator",
      `${lead} can show a single report in an area's figure, so it cannot be published with suppression. Use hierarchical.`,
    );
  const shown = groupBy(
    whole.rows.filter(({ estimator }) => [lead, "composite", "pixel-count"].includes(estimator)),
    ({ variable }) => variable,
  );
  const areas = surveys[0].frame.area.names;
  const suppressed: NonNullable<AcreageDetails["suppressed"]> = [];
  const rows = surveys.flatMap(({ frame, sample }) =>
    sample.y.flatMap((reported) => {
      const { name: variable, values, listed } = reported;
      const own = shown.get(variable) as EstimateRow[];
      const now = {
        rows: own.filter((row) => row.estimator === lead && tableOf(row) === "area"),
        reports: Array.from(listed?.y ?? values, (amount, i) => ({
          area: sample.area.names[sample.area.codes[i]],
          amount,
        })),
        factor: factorOf(whole.details.variables, variable, lead),
      };
      const before = whole.details.change?.find((change) => change.variable === variable)?.previous;
      const last = previous && before !== undefined ? lastYearOf(previous, before, lead) : undefined;
      return [...patternsOf(now, own, last, options)].flatMap(([table, found]) => {
        const pools = found.map((pool) => ({
          name: poolName(pool, frame.district !== undefined, new Set(areas)),
          ...pool,
        }));
        suppressed.push(...pools.map((pool) => ({ variable, measure: measuresOf[table], ...pool })));
        const survey = { frame, sample: { ...sample, y: [reported] } };
        const regrouped = estimatePools(pools, { survey, table, lead }, estimation, options, context);
        return publishedRows(
          own.filter((row) => tableOf(row) === table),
          pools,
          regrouped,
          options,
        );
      });
    }),
  );

  const details = publishedDetails(whole.details);
  const [answer, ...more] = summarize(
    rows.filter((row) => tableOf(row) === "area"),
    details.variables,
    lead,
    { ...options, estimator: [lead] },
  );
  const overlap = details.change && {
    matched: details.change[0].matched,
    sampled: surveys[0].sample.area.codes.length,
  };
  const summary = [
    ...(overlap ? describeChange(answer, rows, lead, overlap, options) : [answer]),
    ...describeHarvest(rows, options),
    describePools(suppressed, areas.length, options),
    ...more,
  ];
  context.adopt("keepReports", false);
  return {
    rows,
    reword: publishedWarning,
    flags: { ...whole.flags, ...suppressionFlags },
    details: { summary, recommended: lead, ...details, suppressed },
  };
}
