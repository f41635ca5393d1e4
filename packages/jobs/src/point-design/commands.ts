/** The commands that go on from a design, ready to be typed. */
import { fileNameOf, flagOf, quote, type Result } from "@areaframe/base";
import { shellLine, textOf } from "../framework/schema/command-line.ts";
import type { PointDesign } from "./design.ts";

const designEnding = ".design.json";

function stemOf(path: string): string {
  return path.replace(/(\.design)?\.[^./\\]+$/, "");
}

/** The design that is saved beside a draw's first output. */
export function designPathOf(output: string): string {
  return stemOf(output) + designEnding;
}

/** Every round's labels: the files that steered this round, or else sheets named as their designs, and then the new sheet. */
function sheetsOf({ details }: Result, outputs: readonly string[], design: string): string[] {
  const { rounds } = details.design as PointDesign;
  const sheet = outputs.find((path) => /\.(csv|xlsx)$/i.test(path)) ?? `${stemOf(design)}.csv`;
  const ending = sheet.slice(sheet.lastIndexOf("."));
  const named = rounds
    .slice(1)
    .flatMap(({ extends: earlier }, round) =>
      earlier && rounds[round].points > 0 ? stemOf(earlier) + ending : [],
    );
  const given = details.options.sample as string | string[] | undefined;
  return [...[given ?? named].flat(), ...(rounds.at(-1)?.points === 0 ? [] : [sheet])];
}

/** What to say of a draw whose design was saved at `path`. The last line is the command that will use it. */
export function adviceOn(result: Result, outputs: readonly string[], path: string): string[] {
  const { options } = result.details;
  const design = result.details.design as PointDesign;
  const column = String(options.reference ?? "label");
  const reading = ["labels", "point"].flatMap((name) =>
    typeof options[name] === "string" ? [flagOf(name), options[name]] : [],
  );
  const sheets = sheetsOf(result, outputs, path);
  const labels = ["--reference", column, ...reading];
  const command = shellLine(["estimate", "map-accuracy", ...sheets, "--design", path, ...labels]);
  if (design.rounds.at(-1)?.points === 0) return ["No point was added. To estimate, run:", command];
  const keep = `Keep ${path}, and keep it from the interpreters: it has each point's class.`;
  const fill = `Put each point's true class in a column ${quote(column)}`;
  if (options.targetMargin === undefined) return [keep, `${fill}, and then run:`, command];
  const level = options.confidence === 0.95 ? [] : ["--confidence", String(options.confidence)];
  const topUp = topUpCommand({ ...design, name: path }, [
    ...sheets.flatMap((sheet) => ["--sample", sheet]),
    ...labels,
    ...["--target-margin", textOf(options.targetMargin), ...level],
  ]);
  return [
    keep,
    `${fill}. This then checks the margin, and adds any points that it needs:`,
    topUp,
    "To estimate with no more points, run:",
    command,
  ];
}

/** Adds a round to a design. `size` is the words that say how many points. */
export function topUpCommand(
  { name, map, rounds }: PointDesign & { name: string },
  size: readonly string[],
): string {
  const design = fileNameOf(name).includes(".") ? name : `points${designEnding}`;
  const stem = rounds.length > 1 ? stemOf(design).replace(/-\d+$/, "") : stemOf(design);
  const out = `${stem}-${rounds.length + 1}.csv`;
  return shellLine(["draw", "points", ...map.paths, "--design", design, ...size, "--out", out]);
}
