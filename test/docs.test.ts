import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { bin, root, scratch } from "./support/command.ts";

const manual = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
const pages = ["README.md", "CONTRIBUTING.md", ...manual.map((name) => `docs/${name}`)].map((name) => {
  const text = readFileSync(join(root, name), "utf8");
  // A block fenced as "sh no-test" needs a server, a terminal or the reader's own files.
  const blocks = Array.from(text.matchAll(/^```(sh|js)\n(.*?)^```/gms), ([, language, code]) => ({
    language,
    code,
  }));
  return { name, text, blocks };
});

test.each(pages.filter(({ blocks }) => blocks.length))(
  "the commands and programs of $name run, in order",
  ({ blocks }) => {
    const cwd = scratch();
    cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(root, join(cwd, "node_modules/areaframe"), "junction");
    const preamble = `set -e; areaframe() { "${process.execPath}" "${bin}" "$@"; }`;
    for (const { language, code } of blocks) {
      const [program, ...args] =
        language === "sh"
          ? ["sh", "-c", `${preamble}\n${code}`]
          : [process.execPath, "--input-type=module", "-e", code];
      const { status, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
      expect(status, `${code}\n${stderr}`).toBe(0);
    }
  },
);

test("every link, picture and source file that the manual names exists", () => {
  const missing = pages.flatMap(({ name, text }) => {
    const links = Array.from(text.matchAll(/\]\((?!https?:)([^)#]+)/g), ([, path]) =>
      join(dirname(name), path),
    );
    const files = Array.from(
      text.matchAll(/`((?:packages|apps|test|benchmarks|examples)\/[\w./-]+)`/g),
      ([, path]) => path,
    );
    return [...links, ...files]
      .filter((path) => !existsSync(join(root, path)))
      .map((path) => `${name}: ${path}`);
  });
  expect(missing).toEqual([]);
});

test("the README lists every page", () => {
  expect(manual.filter((name) => !pages[0].text.includes(`(docs/${name})`))).toEqual([]);
});
