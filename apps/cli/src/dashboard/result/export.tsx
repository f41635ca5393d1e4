import { existsSync, readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { listOf, type Result } from "@areaframe/base";
import { findJob, hasLayer } from "@areaframe/jobs";
import { formatOfPath } from "@areaframe/runner";
import type { ReactElement } from "react";
import { renderers } from "../../render.ts";
import { checkDestination, describeCopy, designPathOf, saveResult } from "../../save-result.ts";
import { useSession } from "../session.ts";
import { expandHome, type Options } from "../setup/paths.ts";
import type { Binding } from "../ui/keys.ts";
import { Prompt } from "../ui/prompt.tsx";
import { Question } from "../ui/question.tsx";
import type { TextInput } from "../ui/text-input.ts";
import { keepsakeOf } from "./keeping.ts";

interface ExportProps {
  result: Result;
  options: Options;
  /** The files that it has been saved as so far. */
  saved: readonly string[];
  onSaved(path: string): void;
}

/** The first of "points.csv", "points-2.csv" and so on at which nothing would be replaced. */
function freeName(name: string, pathsOf: (path: string) => string[]): string {
  const ending = extname(name);
  for (let number = 1; ; number++) {
    const path = number === 1 ? name : `${name.slice(0, -ending.length)}-${number}${ending}`;
    if (!pathsOf(path).some((own) => existsSync(own))) return path;
  }
}

/** Whether a file is this very result, as its design is once it has been saved in another format. */
async function holds(path: string, result: Result): Promise<boolean> {
  const json = await renderers.json({ result });
  return statSync(path).isFile() && readFileSync(path, "utf8") === json;
}

/** Saves the whole result, whatever a table's filter, in the format of the name's ending. */
export function Export({ result, options, saved, onSaved }: ExportProps): ReactElement {
  const { pool, open, close, notify, record, whileBusy } = useSession();
  const job = findJob(result.job);
  const { formats: own = [] } = job;
  const formats = [
    ...own.map((format) => [`.${format}`, "the map"]),
    [".csv", "its rows"],
    [".json", "all of it, to open here again"],
    [".html", "a report to hand on"],
    [".xlsx", "a workbook"],
    ...(hasLayer(job, options)
      ? [
          [".geojson", "the rows on their shapes"],
          [".kml", "Google Earth"],
        ]
      : []),
  ];
  const pathsOf = (path: string): string[] => [
    ...new Set([path, (result.details.design ? designPathOf(job, [path]) : undefined) ?? path]),
  ];
  const save = async (path: string): Promise<void> => {
    const paths = pathsOf(path);
    // Joining rows to polygons may add warnings.
    const copy = { ...result, warnings: [...result.warnings] };
    const kept = await whileBusy("Saving…", async () => {
      const made = own.includes(formatOfPath(path))
        ? await pool.remake(result, options, ".", path)
        : undefined;
      return saveResult(paths, { result: copy, files: made?.files }, options);
    });
    const added = copy.warnings.slice(result.warnings.length).map(({ message }) => `Warning: ${message}`);
    close();
    onSaved(path);
    const text = [`Saved ${paths.join(" and ")}`, ...kept.map(describeCopy)].join(". ");
    const advice = result.details.design
      ? (job.design?.adviceOn(result, [...saved, path], paths[paths.length - 1]) ?? [])
      : [];
    for (const line of [text, ...advice]) record(line);
    notify({ text: [`${text}.`, ...added, ...advice].join(" "), isFault: added.length > 0 });
  };
  const accept = async (typed: string): Promise<void> => {
    const path = expandHome(typed);
    for (const own of pathsOf(path)) checkDestination(own, job, options);
    const [, design] = pathsOf(path);
    const replaced = pathsOf(path).filter((own) => existsSync(own));
    if (replaced.includes(design) && (await holds(design, result))) replaced.pop();
    const question = `${listOf(replaced)} ${replaced.length > 1 ? "exist. Replace them?" : "exists. Replace it?"}`;
    if (replaced.length) open(<Question text={question} onYes={() => save(path)} />);
    else await save(path);
  };
  const inNextFormat = (path: string): string => {
    const ending = extname(path);
    const at = formats.findIndex(([known]) => known === ending);
    return (at < 0 ? path : path.slice(0, -ending.length)) + formats[(at + 1) % formats.length][0];
  };
  const formatKey = ({ text, setText }: TextInput): Binding[] => [
    { on: ["tab"], hint: ["tab", "next format"], run: () => setText(inNextFormat(text)) },
  ];
  const last = saved.at(-1);
  const suggested = last ? inNextFormat(last) : freeName(keepsakeOf(result)?.file ?? "result.csv", pathsOf);
  const beside =
    result.details.design && job.design ? " The design, which the estimate needs, is saved beside it." : "";
  return (
    <Prompt
      title="Export the result"
      description={`The ending sets the format: ${formats.map((format) => format.join(" for ")).join("; ")}.${beside}`}
      label="File"
      initial={suggested}
      moreKeys={formatKey}
      onAccept={accept}
    />
  );
}
