/**
 * Regenerates the tables of docs/small-area-methods.md: `npx tsx benchmarks/small-area-intervals.ts [SAMPLES]`.
 * The real populations are other people's data, and are used only if they lie in ../shared.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { allocate, stratifiedSampler } from "../packages/core/src/sampling/index.ts";
import { type Experiment, runBlock, Tally } from "../packages/core/src/simulation/index.ts";
import { Eblup } from "../packages/core/src/small-area/eblup.ts";
import { type Census, sampleReader, Tabulation, takeCensus } from "../packages/core/src/small-area/index.ts";
import { type ModelForm, modelForms } from "../packages/core/src/small-area/nested-error.ts";
import { bootstrapMargins } from "../packages/core/src/small-area/testing/bootstrap.ts";
import { type Recipe, simulatePopulation } from "../packages/core/src/small-area/testing/population.ts";
import { criticalValue, mean, Random, sum } from "../packages/core/src/statistics/index.ts";
import { root } from "./harness.ts";

const replicates = Number(process.argv[2] ?? 2000);
const confidence = 0.95;

const candidates: Record<string, ModelForm & { bootstrap?: boolean }> = {
  "`eblup`": modelForms.eblup,
  bootstrap: { ...modelForms.eblup, bootstrap: true },
  "growing error": { error: 0.9, effect: 0, adjustment: 0 },
  "growing both": { error: 0.9, effect: 1, adjustment: 0 },
  "`eblup-adjusted`": modelForms["eblup-adjusted"],
  "`eblup-scaled`": modelForms["eblup-scaled"],
};

type Row = [area: string, stratum: string, y: number, x: number];

function censusOf(rows: Row[]): Census {
  const [areas, strata] = [0, 1].map((i) => [...new Set(rows.map((row) => row[i]))].sort());
  return takeCensus({
    areaCount: areas.length,
    stratumCount: strata.length,
    area: Int32Array.from(rows, (row) => areas.indexOf(row[0])),
    stratum: Int32Array.from(rows, (row) => strata.indexOf(row[1])),
    y: Float64Array.from(rows, (row) => row[2]),
    x: [Float64Array.from(rows, (row) => row[3])],
  });
}

function real(file: string, ...columns: string[]): Census | undefined {
  const path = join(root, "../shared", file);
  if (!existsSync(path)) return undefined;
  const [header, ...lines] = readFileSync(path, "utf8")
    .replaceAll('"', "")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const rows = lines.map((cells): Row => {
    const [area, stratum, y, x] = columns.map((column) => cells[header.indexOf(column)]);
    return [area, stratum, Number.parseFloat(y), Number.parseFloat(x)];
  });
  return censusOf(rows.filter(([, , y, x]) => y >= 0 && x >= 0));
}

function simulated(recipe: Partial<Recipe> & { seed: number }): Census {
  const segments = simulatePopulation({ areas: 20, segmentsPerArea: 400, effect: 3, error: 8, ...recipe });
  return censusOf(
    segments.map(({ area, stratum, hectares, pixels }) => [String(area), stratum, hectares, pixels]),
  );
}

const illinois = real("cases/illinois/population.csv", "county", "stratum", "hectares", "pixels");
const usual = [45, 35, 20];
const growing = { errorGrows: true, effectGrows: true };
const populations: [name: string, census: Census | undefined, n: number | number[]][] = [
  ["Illinois corn, n = 100", illinois, usual],
  ["Illinois corn, n = 40", illinois, [18, 14, 8]],
  ["Illinois corn, n = 300", illinois, [135, 105, 60]],
  ["US farmland", real("data/tables/agpop.csv", "state", "region", "acres92", "acres87"), 300],
  ["US farms", real("data/tables/agpop.csv", "state", "region", "farms92", "farms82"), 300],
  ["Simulated: `eblup`'s model", simulated({ seed: 11 }), usual],
  ["Simulated: no area effects", simulated({ seed: 12, effect: 0, errorGrows: true }), usual],
  ["Simulated: errors grow", simulated({ seed: 13, errorGrows: true }), usual],
  ["Simulated: both grow", simulated({ seed: 14, ...growing }), usual],
  ["Simulated: a few odd areas", simulated({ seed: 15, effect: 2, heavyTails: true, ...growing }), usual],
];

function experimentOf(census: Census, sampleSizes: number[], form: (typeof candidates)[string]): Experiment {
  const table = new Tabulation(census.frame);
  const predictor = new Eblup(table, form);
  const read = sampleReader(census, sum(sampleSizes));
  const critical = criticalValue(confidence, sum(sampleSizes) - sampleSizes.length);
  const resampling = new Random(2);
  return {
    truths: census.totals,
    start(random, recorder) {
      const draw = stratifiedSampler(census.members, sampleSizes, random);
      return () => {
        table.fill(read(draw()));
        const { estimate, variance } = predictor.estimate();
        const margins = form.bootstrap
          ? bootstrapMargins(predictor.model, variance, confidence, resampling)
          : variance.map((own) => critical * Math.sqrt(own));
        for (let k = 0; k < estimate.length; k++) recorder.record(k, estimate[k], variance[k], margins[k]);
      };
    },
  };
}

const percent = (share: number, decimals = 0): string => (100 * share).toFixed(decimals);
const tables = new Map<string, string[]>();

for (const [name, census, n] of populations) {
  if (!census) {
    console.error(`Skipping ${name}: its data were not found.`);
    continue;
  }
  const sampleSizes = typeof n === "number" ? allocate(n, census.frame.stratumSize) : n;
  const figures = Object.values(candidates).map((form) => {
    const tally = new Tally(census.totals);
    tally.merge(runBlock(experimentOf(census, sampleSizes, form), 1, { stream: 0, replicates }));
    const areas = Array.from(census.totals, (_, k) => tally.performance(k, "simulated"));
    const [region] = areas.splice(-1);
    const coverages = areas.map(({ coverage }) => coverage);
    const error = mean(areas.map(({ mse, truth }) => Math.sqrt(mse) / truth));
    const width = mean(areas.map(({ width, truth }) => width / truth));
    return {
      "Coverage: worst area / mean of the areas / region": [
        Math.min(...coverages),
        mean(coverages),
        region.coverage,
      ]
        .map((share) => percent(share))
        .join(" / "),
      "Root MSE / width of the interval": `${percent(error, 1)} / ${percent(width)}`,
    };
  });
  for (const title of Object.keys(figures[0]) as (keyof (typeof figures)[0])[]) {
    const line = `| ${name} | ${figures.map((own) => own[title]).join(" | ")} |`;
    tables.set(title, [...(tables.get(title) ?? []), line]);
  }
}

const names = Object.keys(candidates);
for (const [title, lines] of tables) {
  console.log(`\n${title}, in percent, over ${replicates} samples\n`);
  console.log(
    [`| population | ${names.join(" | ")} |`, `|---${"|---".repeat(names.length)}|`, ...lines].join("\n"),
  );
}
