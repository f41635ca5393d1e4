import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isAddress } from "@areaframe/base";
import { openResult } from "@areaframe/jobs/framework/saved-result";
import { fetchFile, openFile, readBatchFolder } from "@areaframe/runner";
import type { ReactElement } from "react";
import { ResultScreen } from "../result/result-screen.tsx";
import { BatchList } from "../run/batch-list.tsx";
import { BatchStart } from "../run/batch-run.tsx";
import { useSession } from "../session.ts";
import { FilePicker } from "./file-picker.tsx";
import { isFolder } from "./paths.ts";

/** Whether a file is named as JSON Lines, or starts with a line that names a job and is no result. */
function isBatchFile(path: string): boolean {
  if (/\.(jsonl|ndjson)$/i.test(path)) return true;
  const [line] = new TextDecoder().decode(openFile(path).read(0, 65_536)).trim().split("\n");
  try {
    const { job, rows } = JSON.parse(line);
    return typeof job === "string" && rows === undefined;
  } catch {
    return false;
  }
}

/** The screen for a saved result, a batch file or a batch's folder. It throws if the path is none of them. */
export async function screenFor(path: string): Promise<ReactElement> {
  if (isFolder(path)) return <BatchList folder={path} initial={await readBatchFolder(path)} />;
  const source = isAddress(path) ? await fetchFile(path) : openFile(path);
  if (!isAddress(path) && isBatchFile(path)) return <BatchStart file={path} />;
  if (basename(path) === "batch.json" && isFolder(join(dirname(path), "results")))
    return screenFor(dirname(path));
  const result = openResult(source);
  return <ResultScreen result={result} options={result.details.options} name={basename(source.name)} />;
}

export function OpenPath(): ReactElement {
  const { open, whileBusy } = useSession();
  return (
    <FilePicker
      title="Open a file"
      description="A result saved as .json, a batch file, or the folder that a batch wrote."
      likely={/\.(json|jsonl|ndjson)$/i}
      takesFolder={(folder) => existsSync(join(folder, "batch.json"))}
      onPick={async (path) => open(await whileBusy("Reading…", () => screenFor(path)))}
    />
  );
}
