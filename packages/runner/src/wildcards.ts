import { isAbsolute, resolve } from "node:path";
import { AreaframeError } from "@areaframe/base";
import { stampOf } from "./files.ts";

/** Whether a path stands for others. The name of a file that exists never does. */
export function isWildcard(path: string, folder: string): boolean {
  return /[*?]|\[.+\]|\{.+\}/.test(path) && stampOf(resolve(folder, path)) === null;
}

/** The files that a wildcard matches, sorted alike on every machine. */
export async function matchesOf(wildcard: string, folder: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const slashed = process.platform === "win32" ? wildcard.replaceAll("\\", "/") : wildcard;
  // In "map (copy)/*.tif", the brackets are part of a name.
  const pattern = slashed.replace(/[()]|^!/g, "\\$&");
  const settings = { cwd: resolve(folder), absolute: isAbsolute(wildcard), expandDirectories: false };
  return (await glob(pattern, settings)).sort();
}

/** For `Host.expand`; relative paths start at `folder`. */
export async function expandPath(path: string, folder = "."): Promise<string[]> {
  if (!isWildcard(path, folder)) return [path];
  const matches = await matchesOf(path, folder);
  if (matches.length) return matches;
  throw new AreaframeError("input", `There is no file that matches ${path}. Check the path.`, { file: path });
}
