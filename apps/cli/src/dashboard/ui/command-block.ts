import { printable } from "@areaframe/base";
import { foldCommand } from "../../fold-command.ts";
import { type Line, piecesOf } from "./line.ts";

/** A command in lines that a shell joins again, so that it can be copied from the screen. */
export function commandBlock(command: string, width: number): Line[] {
  return foldCommand(command)
    .split("\n")
    .flatMap((line) => piecesOf(printable(line), width))
    .map((piece) => [piece]);
}
