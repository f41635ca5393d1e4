/** Runs the commands and programs of a page of the manual, as its reader would. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";

/**
 * A block fenced as "sh" or "js" is run. One fenced as "sh no-test" needs a server, a terminal or the reader's own
 * files. A block fenced as "text output" right after one that is run holds what it prints, and "text output 1-8,-3-"
 * some lines of that, where a negative number counts from the end.
 */
const blocks = /^(```(sh|js)\n((?:(?!```).*\n)*)```\n)(?:(\n```text output ?(.*)\n)(?:(?!```).*\n)*```\n)?/gm;

export function pagesOf(root: string): string[] {
  const manual = readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => name.replaceAll("\\", "/"));
  return ["README.md", "CONTRIBUTING.md", ...manual.map((name) => `docs/${name}`)];
}

export const hasBlocks = (page: string): boolean => page.search(blocks) >= 0;

export function excerpt(printed: string, ranges: string): string {
  const lines = printed.trimEnd().split("\n");
  const indexOf = (line: string): number =>
    Number(line) < 0 ? lines.length + Number(line) : Number(line) - 1;
  const shown: string[] = [];
  let next = 0;
  for (const range of (ranges || "1-").split(",")) {
    const [, first, last = first] = range.match(/^(-?\d+)(?:-(-?\d+|))?$/) ?? [];
    if (!first) throw new Error(`"${range}" is not a range of lines.`);
    if (indexOf(first) > next) shown.push("…");
    next = last ? indexOf(last) + 1 : lines.length;
    shown.push(...lines.slice(indexOf(first), next));
  }
  return [...shown, ...(next < lines.length ? ["…"] : [])].join("\n");
}

/** Runs a page's blocks in order in an empty folder, and returns the page with what they print now. Throws if one fails. */
export function runPage(page: string, root: string, cwd: string): string {
  // A page that copies the examples itself starts from nothing.
  if (!/^areaframe examples$/m.test(page))
    cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/areaframe"), "junction");
  const preamble = `set -e; exec 2>&1; areaframe() { "${process.execPath}" "${join(root, "bin/areaframe.js")}" "$@"; }`;
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, COLUMNS: undefined };
  return page.replace(blocks, (_, block, language, code, fence, ranges) => {
    const [program, ...args] =
      language === "sh"
        ? ["sh", "-c", `${preamble}\n${code}`]
        : [process.execPath, "--input-type=module", "-e", code];
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd,
      env,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status !== 0) throw new Error(`This failed:\n${code}\n${stdout.slice(-2000)}${stderr}`);
    return fence ? `${block}${fence}${excerpt(stdout, ranges)}\n\`\`\`\n` : block;
  });
}
