/**
 * Brings docs/reference/warnings.md into line with the source, which gives the codes, their kinds and the flags' meanings.
 * The rest is written on the page itself, and kept.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Code, findCodes } from "./codes.ts";

const header = "| code | kind | what it means | what to do |\n| --- | --- | --- | --- |\n";
const tableRows = /(?:^\| `.*\n)+/gm;

export function codesInSource(root: string): Map<string, Code> {
  const files = readdirSync(join(root, "packages"))
    .flatMap((name) => {
      const folder = join(root, "packages", name, "src");
      return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file));
    })
    .filter((file) => file.endsWith(".ts") && !/\.(test|d)\.ts$|[\\/]testing[\\/]/.test(file));
  return findCodes(files.map((file) => [file, readFileSync(file, "utf8")]));
}

function rowOf(name: string, { isWarning, isFlag, meanings }: Code, written = "", remedy = ""): string {
  const kind = isWarning && isFlag ? "both" : isWarning ? "warning" : "flag";
  const [own] = meanings.size === 1 && !(isWarning && written) ? meanings : [];
  const meaning = own?.replace(/--[a-z-]+/g, "`$&`") ?? written;
  return `| \`${name}\` | ${kind} | ${meaning} | ${remedy} |\n`;
}

const cellsOf = (row: string): string[] =>
  row
    .split("|")
    .slice(1, -1)
    .map((cell) => cell.trim());

/** The page with its tables sorted, lost codes dropped, and new ones listed at the end for someone to describe. */
export function refreshedWarnings(page: string, codes: Map<string, Code>): string {
  const left = new Map(codes);
  const known = page.replace(tableRows, (table) => {
    const rows = table.split("\n").flatMap((row) => {
      const [quoted = "", , meaning, remedy] = cellsOf(row);
      const name = quoted.replaceAll("`", "");
      const code = left.get(name);
      left.delete(name);
      return code ? rowOf(name, code, meaning, remedy) : [];
    });
    return rows.sort((a, b) => (a.split("`")[1] < b.split("`")[1] ? -1 : 1)).join("");
  });
  const added = Array.from(left, ([name, code]) => rowOf(name, code)).join("");
  return added ? `${known}\n## To describe and move to their sections\n\n${header}${added}` : known;
}

/** The codes whose row lacks a meaning or a remedy. */
export function undescribed(page: string): string[] {
  const rows = (page.match(tableRows) ?? []).join("").split("\n").map(cellsOf);
  return rows.filter((cells) => cells.includes("")).map(([code]) => code);
}
