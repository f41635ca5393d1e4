import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { excerpt, hasBlocks, pagesOf, runPage } from "../scripts/manual/blocks.ts";
import { findCodes } from "../scripts/manual/codes.ts";
import { codesInSource, refreshedWarnings, undescribed } from "../scripts/manual/warnings-page.ts";
import { areaframe, root, scratch } from "./support/command.ts";

const read = (name) => readFileSync(join(root, name), "utf8");
const pages = pagesOf(root).map((name) => ({ name, text: read(name) }));

test.each(pages.filter(({ text }) => hasBlocks(text)))(
  "the commands and programs of $name run in order, and print what it shows",
  ({ text }) => expect(runPage(text, root, scratch()), "Run npm run manual").toBe(text),
);

test("output that a page has wrong is replaced", () => {
  const page = (output) => `\`\`\`sh\necho new\n\`\`\`\n\n\`\`\`text output\n${output}\n\`\`\`\n`;
  expect(runPage(page("old"), root, scratch())).toBe(page("new"));
  expect(excerpt("a\nb\nc\nd\ne\nf\n", "1-2,4,-1-")).toBe("a\nb\n…\nd\n…\nf");
});

test("the page of warnings describes every code in the source, and no other", () => {
  const page = read("docs/reference/warnings.md");
  expect(refreshedWarnings(page, codesInSource(root)), "Run npm run manual").toBe(page);
  expect(undescribed(page)).toEqual([]);
});

test.for([
  ['context.warn(isOne ? "one" : "other", message)', ["one", "other"]],
  ['warnings.push({ code: "by-hand", message })', ["by-hand"]],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
  ['for (const kind of ["a", "b"]) warn(`${kind}-lost`, message)', ["a-lost", "b-lost"]],
  ['const note = (code) => warn(code, message); note("odd"); note("very-odd")', ["odd", "very-odd"]],
  ['const faults = { "a-b": "x", c: "y" }; for (const code in faults) warn(code, message)', ["a-b", "c"]],
  ['const newFlags = { ...old, shaky: "It shakes." }; row.flags.push("pushed")', ["pushed", "shaky"]],
] as const)("a new code is found in %s, and is undescribed", ([source, expected]) => {
  const page = refreshedWarnings("", findCodes([["new.ts", source]]));
  expect(undescribed(page).sort()).toEqual(expected.map((code) => `\`${code}\``));
});

test("every link to a heading leads to one", () => {
  const anchorsOf = (text) =>
    Array.from(text.matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap(({ name, text }) =>
    Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g))
      .filter(
        ([, path, anchor]) => !anchorsOf(path ? read(join(dirname(name), path)) : text).includes(anchor),
      )
      .map(([link]) => `${name}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("every link, picture and source file that the manual names exists", () => {
  const missing = pages.flatMap(({ name, text }) => {
    const links = Array.from(text.matchAll(/\]\((?!https?:)([^)#]+)/g), ([, path]) =>
      join(dirname(name), path),
    );
    const files = Array.from(
      text.matchAll(/`((?:packages|apps|scripts|test|benchmarks|examples)\/[\w./-]+)`/g),
      ([, path]) => path,
    );
    return [...links, ...files]
      .filter((path) => !existsSync(join(root, path)))
      .map((path) => `${name}: ${path}`);
  });
  expect(missing).toEqual([]);
});

test("the README lists every page", () => {
  expect(pages.slice(1).filter(({ name }) => !pages[0].text.includes(`(${name})`))).toEqual([]);
});

test("the command leads to the page of warnings", () => {
  const [, folder] = areaframe(["--help"]).stdout.match(/The manual is in (.*)/) ?? [];
  const { stderr } = areaframe(["draw", "points", "examples/count/map.tif", "--n", "20"]);
  expect(stderr).toMatch(/^warning: .* \[few-points\]$/m);
  expect(readFileSync(join(folder, "reference/warnings.md"), "utf8")).toContain("| `few-points` |");
});
