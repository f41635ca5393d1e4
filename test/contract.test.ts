/** What is promised for good. A snapshot here may gain lines, and may never lose or change one. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fieldsOf, jobs } from "@areaframe/jobs";
import { describe, expect, onTestFinished, test } from "vitest";
import { createProgram } from "../apps/cli/src/program.ts";
import { codesInSource } from "../scripts/manual/warnings-page.ts";
import { get, startNode } from "./support/api.ts";
import { areaframe, built, root } from "./support/command.ts";

const library = await import(pathToFileURL(join(built, "dist/index.js")).href);
const nodeLibrary = await import(pathToFileURL(join(built, "dist/node.js")).href);
const functionOf = (job) => job.replace(/[ -](.)/g, (_, letter) => letter.toUpperCase());
const promisedIn = (name) =>
  readFileSync(join(root, `test/contract/${name}.txt`), "utf8")
    .trim()
    .split("\n");

/** The lines under which a caller of this one still works: an option may cease to be required, or come to take several. */
function widerForms(line) {
  const optional = line.replace(/, required\)$/, ", optional)");
  return [line, optional].flatMap((form) => [form, form.replace(" (", " (several ")]);
}

/** Every line of the snapshot must still hold, even under `--update`, and it gains the new ones. */
function matches(name, lines) {
  const promised = promisedIn(name);
  expect(promised.filter((line) => !widerForms(line).some((form) => lines.includes(form)))).toEqual([]);
  const all = [...new Set([...promised, ...lines])];
  return expect(`${all.sort().join("\n")}\n`).toMatchFileSnapshot(`contract/${name}.txt`);
}

test("the exports", async () => {
  expect(Object.keys(nodeLibrary)).toEqual(Object.keys(library));
  await matches("exports", Object.keys(library));
});

test("every job is a function of the library", () => {
  const names = jobs.map(({ name }) => functionOf(name));
  expect(names.filter((name) => !Object.keys(library).includes(name))).toEqual([]);
});

test("the commands and their flags", async () => {
  const linesOf = (command, path) => [
    ...command.registeredArguments.map((argument) => `${path} ${argument.name()}`),
    ...command.options.map(({ long }) => `${path} ${long}`),
    ...command.commands.flatMap((child) => [
      `${path} ${child.name()}`,
      ...linesOf(child, `${path} ${child.name()}`),
    ]),
  ];
  await matches("commands", linesOf(createProgram(), "areaframe"));
});

test("the built command offers every promised flag", () => {
  const flags = promisedIn("commands").flatMap((line) => {
    const [, command, flag] = /^areaframe(.*) (--\S+)$/.exec(line) ?? [];
    return flag ? [{ command, flag }] : [];
  });
  for (const command of new Set(flags.map(({ command }) => command))) {
    const help = jobs.some(({ name }) => name === command.trim()) ? "--help-all" : "--help";
    const { stdout } = areaframe([...command.split(" ").slice(1), help]);
    const promised = flags.filter((line) => line.command === command).map(({ flag }) => flag);
    expect(stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm), command).toEqual(expect.arrayContaining(promised));
  }
});

test("each job's options, with their kinds, defaults and choices", async () => {
  const lines = jobs.flatMap((job) =>
    fieldsOf(job).flatMap((field) => {
      const need = field.required
        ? "required"
        : field.default === undefined
          ? "optional"
          : `default ${field.default}`;
      const own = `${job.name}: ${field.name}`;
      return [
        `${own} (${field.multiple ? "several " : ""}${field.kind}, ${need})`,
        ...(field.choices ?? []).map((choice) => `${own} = ${choice}`),
      ];
    }),
  );
  await matches("options", lines);
});

test("the codes of warnings and flags", async () => {
  const lines = [...codesInSource(root)].flatMap(([code, { isWarning, isFlag }]) => [
    ...(isWarning ? [`warning ${code}`] : []),
    ...(isFlag ? [`flag ${code}`] : []),
  ]);
  await matches("codes", lines);
});

test("the routes", async () => {
  const server = await startNode();
  onTestFinished(server.stop);
  const { paths } = await (await get(`${server.url}/openapi.json`)).json();
  await matches(
    "routes",
    Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
    ),
  );
});

const fixtures = readdirSync(join(root, "test/fixtures"), { recursive: true }).filter((path) =>
  /^result-format-\d+.*\.json$/.test(path),
);
const savedOf = (path) => readFileSync(join(root, "test/fixtures", path), "utf8");

test("every job has a saved result", () => {
  expect(new Set(fixtures.map((path) => JSON.parse(savedOf(path)).job))).toEqual(
    new Set(jobs.map(({ name }) => name)),
  );
});

/** The path to every value, with the items of a list as one. */
function fieldPaths(value, path = "") {
  if (typeof value !== "object" || value === null) return [path];
  const inner = Object.entries(value).flatMap(([key, item]) =>
    fieldPaths(item, Array.isArray(value) ? path : `${path}.${key}`),
  );
  return [...new Set(inner)];
}

describe.each(fixtures)("%s", (path) => {
  const saved = JSON.parse(savedOf(path));

  test("opens whole, and renders", async () => {
    const result = await library.parseResult(savedOf(path));
    expect(result).toMatchObject(saved);
    expect((await library.toCsv(result)).trim().split("\n")).toHaveLength(saved.rows.length + 1);
    expect((await library.toText(result)).replaceAll("\n", " ")).toContain(saved.details.summary[0]);
    expect(await library.toHtml(result)).toContain(saved.job === "verify" ? "is verified" : "<svg");
  });

  test("runs again from its options, with every field that it had, and a draw with the same units", async () => {
    const result = await nodeLibrary[functionOf(saved.job)](saved.details.options);
    expect(fieldPaths(result)).toEqual(expect.arrayContaining(fieldPaths(saved)));
    if (saved.job.startsWith("draw")) expect(result.rows).toMatchObject(saved.rows);
  });
});
