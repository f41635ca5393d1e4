import type { Result } from "@areaframe/base";
import { warningText } from "@areaframe/base";
import { commandOf } from "@areaframe/jobs";
import type { ReactElement } from "react";
import { commandBlock } from "../ui/command-block.ts";
import { bold, colors, type Line, paragraph, type Style } from "../ui/line.ts";
import { Pager } from "../ui/pager.tsx";

/** The warnings, the whole summary, the meaning of each flag, and how to get the same result again. */
export function NotesView({ result }: { result: Result }): ReactElement {
  const { summary, flags, version } = result.details;
  const command = commandOf(result);
  const draw = (width: number): Line[] => {
    const section = (title: string, texts: string[], style?: Style): Line[] => {
      const items = texts.flatMap((text) =>
        paragraph(text, Math.min(width, 120) - 2, style).map((line, i) => [i ? "  " : "• ", ...line]),
      );
      return texts.length ? [[], [bold(title)], ...items] : [];
    };
    return [
      ...section("Warnings", result.warnings.map(warningText), { color: colors.caution }),
      ...section("Summary", summary),
      ...section(
        "Flags",
        Object.entries(flags).map((entry) => entry.join(": ")),
      ),
      ...(command
        ? [[], [bold(`To repeat it, with areaframe ${version}`)], ...commandBlock(command, width)]
        : []),
    ];
  };
  return <Pager draw={draw} />;
}
