/**
 * Saves two small simulated studies, with every kind of file that a user keeps between rounds, as fixtures of the contract.
 * Run it with `npx tsx` after a build, and name a new folder: one that was released is never saved again.
 */
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";

const folder = resolve("test/fixtures", process.argv[2]);
mkdirSync(folder);
for (const path of [
  "count/map.tif",
  "count/counties.geojson",
  "overlay/later.tif",
  "forest/simulated-factors.csv",
])
  copyFileSync(join("examples", path), join(folder, basename(path)));
writeFileSync(join(folder, ".gitattributes"), "* -text\n");

function run(line: string, ...more: string[]): void {
  const words = [resolve("bin/areaframe.js"), ...line.split(" "), ...more];
  execFileSync(process.execPath, words, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
}

const read = (name: string): string => readFileSync(join(folder, name), "utf8");

/** Adds columns to a sheet, as whoever fills it in would. */
function fill(
  sheet: string,
  columns: string,
  cellsOf: (row: Record<string, string>, i: number) => unknown[],
): void {
  const [header, ...lines] = read(sheet).trim().split(/\r?\n/);
  const recordOf = (line: string): Record<string, string> =>
    Object.fromEntries(line.split(",").map((cell, k) => [header.split(",")[k], cell]));
  const filled = lines.map((line, i) => `${line},${cellsOf(recordOf(line), i)}\n`);
  writeFileSync(join(folder, sheet), `${header},${columns}\n${filled.join("")}`);
}

function label(stem: string): void {
  const { points } = JSON.parse(read(`${stem}.design.json`)).details.design as {
    points: { id: unknown; stratum: string }[];
  };
  fill(`${stem}.csv`, "before,after,change", ({ PLOTID }, i) => {
    const { stratum } = points.find(({ id }) => String(id) === PLOTID) as { stratum: string };
    if (["edge", "core"].includes(stratum) ? i % 5 > 0 : stratum === "near" && i % 4 === 0)
      return ["grass", "crop", "loss"];
    return i % 2 ? ["grass", "grass", "other"] : ["crop", "crop", "other"];
  });
}

run(
  "overlay before=map.tif after=later.tif --out change.tif --class",
  "loss: before = 176 and after != 176",
  "--class",
  "other",
);
run("draw points change.tif --borders loss --n 70 --blind --seed 1 --out points.csv");
label("points");
run(
  "draw points change.tif --design points.design.json --sample points.csv --reference change --target-margin 0.5 --out points-2.csv",
);
label("points-2");
const estimate = "estimate map-accuracy points.csv points-2.csv --design points-2.design.json";
run(`${estimate} --dates before,after --out dates.json`);
run(
  `${estimate} --reference change --factors simulated-factors.csv --out derived.json --derive`,
  "carbon = loss * forest_carbon",
);

const areas = "--areas counties.geojson --area-id name";
run(
  `frame map.tif ${areas} --segment-size 100 --classes wheat=24 --stratify-by 1,24,61 --breaks 0.5 --truth later.tif --out frame.geojson --out frame.csv`,
);
run("draw stratified frame.geojson --stratum stratum --n 30 --seed 1 --out sheet.xlsx");
run(
  "draw stratified frame.geojson --stratum stratum --previous sheet.xlsx --keep 0.8 --seed 2 --out sheet-2.csv",
);
fill("sheet-2.csv", "cut", (row, i) => [Number(row.true_wheat) > 0 ? 2 + (i % 5) / 2 : ""]);
const acreage = `--classes 24 ${areas} --strata frame.geojson --y true_wheat`;
run(`acreage map.tif ${acreage} --segments sheet.xlsx --keep-reports --out year-1.json`);
const second = `acreage later.tif ${acreage} --segments sheet-2.csv --previous year-1.json --yield cut`;
run(`${second} --out year-2.json`);
run(`${second} --suppress-n 9 --out published.json`);
