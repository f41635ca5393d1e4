/** A result's inputs, wherever they now lie. */

import {
  AreaframeError,
  fileNameOf,
  folderOf,
  groupBy,
  type InputRecord,
  type Source,
} from "@areaframe/base";
import { canOpen } from "../framework/can-open.ts";
import type { JobContext } from "../framework/context.ts";
import type { Host } from "../framework/host.ts";

/** Each recorded name's file among those given: by contents, or else by name. */
async function amongGiven(
  inputs: readonly InputRecord[],
  given: Source[],
  context: JobContext,
): Promise<Map<string, Source>> {
  const digests = await Promise.all(given.map((source) => context.opened.digest(source)));
  const byName = groupBy(given, (source) => fileNameOf(source.name));
  const byDigest = groupBy(given.keys(), (i) => digests[i]);
  return new Map(
    inputs.flatMap(({ name, sha256 = "" }) => {
      const fileName = fileNameOf(name);
      const same = byDigest.get(sha256)?.map((i) => given[i]) ?? [];
      const source =
        same.find((own) => fileNameOf(own.name) === fileName) ?? same[0] ?? byName.get(fileName)?.[0];
      return source ? [[name, source] as const] : [];
    }),
  );
}

/** A source under its recorded name, so that what the job says of it reads the same. */
function named(source: Source, name: string): Source {
  const folder = folderOf(name);
  return {
    ...source,
    name,
    sibling(fileName) {
      const found = source.sibling(fileName);
      return found && named(found, folder + fileNameOf(found.name));
    },
  };
}

/** What lends a job the files that a result names: those given, or those at its paths from here or from its own folder. */
export async function inputFinder(
  resultPath: string,
  inputs: readonly InputRecord[],
  context: JobContext,
): Promise<Required<Pick<Host, "open" | "expand">>> {
  const given = context.option("files") === undefined ? [] : await context.tiles("files");
  const supplied = await amongGiven(inputs, given, context);
  const folder = folderOf(resultPath);
  const found = new Map<string, Source>();
  for (const { name, sha256 } of inputs) {
    const candidates = supplied.has(name) ? [supplied.get(name) as Source] : [];
    for (const path of candidates.length ? [] : new Set([name, folder + name]))
      if (await canOpen(context, "result", [path])) candidates.push(context.open("result", path));
    const digests = await Promise.all(candidates.map((source) => context.opened.digest(source)));
    const source = candidates[Math.max(0, digests.indexOf(sha256 ?? ""))];
    if (source) found.set(name, named(source, name));
  }
  // A thread opens a file again by its full path.
  const byPath = groupBy(found.values(), ({ reference }) =>
    "path" in reference ? reference.path : undefined,
  );
  return {
    open(path) {
      const source =
        found.get(path) ??
        byPath.get(path)?.[0] ??
        (inputs.length ? undefined : given.find(({ name }) => fileNameOf(name) === fileNameOf(path)));
      try {
        return source ?? context.open("result", path);
      } catch (error) {
        if (!(error instanceof AreaframeError) || !folder) throw error;
        return named(context.open("result", folder + path), path);
      }
    },
    async expand(path) {
      const matched = inputs.filter(({ wildcard }) => wildcard === path).map(({ name }) => name);
      return matched.length ? [...new Set(matched)] : [path];
    },
  };
}
