/** Reading a large CSV file: the reader against csv-parse, and the whole command. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { memorySource } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { readTable } from "@areaframe/tables";
import { parse } from "csv-parse/sync";
import {
  areaframe,
  assertAgree,
  dataFolder,
  describeTiming,
  speedup,
  timeCalls,
  timeProcesses,
  type Workload,
} from "../harness.ts";

/** Writes a table of simulated segments, and returns its path and the total of its column y. */
function writeSegments(count: number): { path: string; total: number } {
  const random = new Random(1);
  const values = Array.from({ length: count }, () => random.below(20_000) / 100);
  const path = join(dataFolder, `table-${count}.csv`);
  const lines = values.map((y, i) => `S${i},C${i % 100},${11 + (i % 3)},${y},${i % 977}\n`);
  writeFileSync(path, `segment,county,stratum,y,x\n${lines.join("")}`);
  return { path, total: values.reduce((sum, y) => sum + y, 0) };
}

export const run: Workload = async function* () {
  const [small, large] = [writeSegments(100_000), writeSegments(1_000_000)];
  const bytes = readFileSync(small.path);
  const [ours, theirs] = await timeCalls([
    async () => {
      const table = await readTable(memorySource({ name: "segments", bytes }), { warn: () => {} });
      assertAgree(
        "our total",
        table.numbers("y").reduce((sum, y) => sum + y, 0),
        small.total,
      );
    },
    () => {
      const rows = parse(bytes, { from: 2 });
      assertAgree(
        "csv-parse's total",
        rows.reduce((sum, row) => sum + Number(row[3]), 0),
        small.total,
      );
    },
  ]);
  yield speedup("One column of 100,000 CSV rows, against csv-parse", ours, theirs);

  for (const [rows, { path, total }] of [
    ["100,000", small],
    ["1,000,000", large],
  ] as const) {
    const size = rows.replaceAll(",", "");
    const [timing] = timeProcesses(
      [areaframe("estimate", "stratified", path, "--y", "y", "--population-size", size, "--format", "json")],
      3,
    );
    assertAgree("the total of a census", JSON.parse(timing.output).rows[0].estimate, total);
    yield { name: `estimate stratified on ${rows} CSV rows`, figure: describeTiming(timing) };
  }
};
