/** The commands that go on from a design, ready to be typed. */
import { fileNameOf, type Result } from "@areaframe/base";
import { shellLine } from "../framework/schema/command-line.ts";
import type { PointDesign } from "./design.ts";

export const designEnding = ".design.json";

function stemOf(path: string): string {
  return path.replace(/(\.design)?\.[^./\\]+$/, "");
}

/** The design that is saved beside a draw's first output. */
export function designPathOf(output: string): string {
  return stemOf(output) + designEnding;
}

/** Estimates from every round's labels, once each sheet has a column `label`. Earlier sheets are named as their designs. */
function estimateCommand({ rounds }: PointDesign, outputs: readonly string[], design: string): string {
  const sheet = outputs.find((path) => /\.(csv|xlsx)$/i.test(path)) ?? `${stemOf(design)}.csv`;
  const ending = sheet.slice(sheet.lastIndexOf("."));
  const sheets = [...rounds.flatMap((round) => (round.extends ? stemOf(round.extends) + ending : [])), sheet];
  const labelled = sheets.filter((_, round) => rounds[round]?.points !== 0);
  return shellLine(["estimate", "map-accuracy", ...labelled, "--design", design, "--reference", "label"]);
}

/** What to say of a draw whose design was saved at `path`. The last line is the command that will use it. */
export function adviceOn({ details }: Result, outputs: readonly string[], path: string): string[] {
  const design = details.design as PointDesign;
  if (design.rounds.at(-1)?.points === 0)
    return ["No point was added. To estimate, run:", estimateCommand(design, outputs, path)];
  return [
    `Keep ${path}, and keep it from the interpreters: it has each point's class.`,
    'Put each point\'s true class in a column "label", and then run:',
    estimateCommand(design, outputs, path),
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
