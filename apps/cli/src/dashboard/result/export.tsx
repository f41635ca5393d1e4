import { existsSync } from "node:fs";
import { extname } from "node:path";
import type { Result } from "@areaframe/base";
import { declarationOf, findJob, hasLayer } from "@areaframe/jobs";
import { formatOfPath } from "@areaframe/runner";
import type { ReactElement } from "react";
import { checkDestination, describeCopy, designPathOf, saveResult } from "../../save-result.ts";
import { useSession } from "../session.ts";
import { expandHome, type Options } from "../setup/paths.ts";
import type { Binding } from "../ui/keys.ts";
import { Prompt } from "../ui/prompt.tsx";
import { Question } from "../ui/question.tsx";
import type { TextInput } from "../ui/text-input.ts";

interface ExportProps {
  result: Result;
  options: Options;
  onSaved(): void;
}

function stemOf(result: Result): string {
  const { kind } = declarationOf(result);
  return kind === "draw" ? "sample" : kind === "frame" ? "frame" : "result";
}

/** Saves the whole result, whatever a table's filter, in the format of the name's ending. */
export function Export({ result, options, onSaved }: ExportProps): ReactElement {
  const { pool, open, close, notify, record, whileBusy } = useSession();
  const { formats: own = [] } = findJob(result.job);
  const formats = [
    [".csv", "its rows"],
    [".json", "all of it, to open here again"],
    [".html", "a report to hand on"],
    [".xlsx", "a workbook"],
    ...own.map((format) => [`.${format}`, "the map"]),
    ...(hasLayer(findJob(result.job), options)
      ? [
          [".geojson", "the rows on their shapes"],
          [".kml", "Google Earth"],
        ]
      : []),
  ];
  const job = findJob(result.job);
  const pathsOf = (path: string): string[] => [
    ...new Set([path, (result.details.design ? designPathOf(job, [path]) : undefined) ?? path]),
  ];
  const save = async (path: string): Promise<void> => {
    const paths = pathsOf(path);
    // Joining rows to polygons may add warnings.
    const saved = { ...result, warnings: [...result.warnings] };
    const kept = await whileBusy("Saving…", async () => {
      const made = own.includes(formatOfPath(path))
        ? await pool.remake(result, options, ".", path)
        : undefined;
      return saveResult(paths, { result: saved, files: made?.files }, options);
    });
    const added = saved.warnings.slice(result.warnings.length).map(({ message }) => ` Warning: ${message}`);
    close();
    onSaved();
    const text = [`Saved ${paths.join(" and ")}`, ...kept.map(describeCopy)].join(". ");
    const advice = result.details.design
      ? (job.design?.adviceOn(result, [path], paths[paths.length - 1]) ?? [])
      : [];
    for (const line of [text, ...advice]) record(line);
    notify({ text: `${text}${added.join("")}`, isFault: added.length > 0 });
  };
  const accept = async (typed: string): Promise<void> => {
    const path = expandHome(typed);
    for (const own of pathsOf(path)) checkDestination(own, job, options);
    if (existsSync(path)) open(<Question text={`${path} exists. Replace it?`} onYes={() => save(path)} />);
    else await save(path);
  };
  const formatKey = ({ text, setText }: TextInput): Binding[] => {
    const ending = extname(text);
    const at = formats.findIndex(([known]) => known === ending);
    const stem = at < 0 ? text : text.slice(0, -ending.length);
    return [
      {
        on: ["tab"],
        hint: ["tab", "next format"],
        run: () => setText(stem + formats[(at + 1) % formats.length][0]),
      },
    ];
  };
  return (
    <Prompt
      title="Export the result"
      description={`The ending sets the format: ${formats.map((format) => format.join(" for ")).join("; ")}.`}
      label="File"
      initial={`${stemOf(result)}.csv`}
      moreKeys={formatKey}
      onAccept={accept}
    />
  );
}
