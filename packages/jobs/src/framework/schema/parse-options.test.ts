import { expect, test } from "vitest";
import { commandLine } from "./command-line.ts";
import { confidence, estimators } from "./common.ts";
import * as field from "./fields.ts";
import { parseOptions } from "./parse-options.ts";

const job = {
  name: "estimate test",
  argument: "sample",
  options: {
    sample: field.table("the sample"),
    y: field.columns("sample", "the items"),
    frameSize: field.integer("the size").optional(),
    estimator: estimators(["ratio", "direct"]),
    strict: field.toggle("be strict"),
    confidence,
  },
};
const least = { sample: "my sample.csv", y: "a" };

test("text from a command line and typed values from a program parse alike", () => {
  const expected = {
    ...least,
    y: ["a", "b"],
    frameSize: 12,
    estimator: ["ratio"],
    strict: true,
    confidence: 0.95,
  };
  expect(
    parseOptions(job, { ...least, y: "a,b", frameSize: "12", estimator: "ratio", strict: "true" }),
  ).toEqual(expected);
  expect(parseOptions(job, expected)).toEqual(expected);
});

test("a column's name may hold a comma, and the equivalent command keeps it", () => {
  const options = parseOptions(job, { ...least, y: "Corn, grain,a\\,b,soy" });
  expect(options.y).toEqual(["Corn, grain", "a,b", "soy"]);
  expect(commandLine(job, options)).toContain("--y 'Corn, grain,a\\,b,soy'");
});

test.each([
  [{ sample: undefined, y: undefined }, "estimate test needs SAMPLE (the sample); --y (the items)."],
  [{ framesize: 1 }, 'has no option "framesize". Did you mean "frameSize"?'],
  [{ confidence: "95" }, '--confidence cannot be "95". It must be below 1.'],
  [{ frameSize: "1,200" }, '--frame-size cannot be "1,200". Give a whole number'],
  [{ frameSize: "300.000" }, "Write 300000 if the point separates thousands"],
  [{ frameSize: "0x10" }, "Give a whole number"],
  [{ frameSize: "" }, "Give a whole number"],
  [{ estimator: "ratio,direkt" }, 'cannot be "direkt". Did you mean "direct"?'],
  [{ sample: 3 }, "Expected a file or an array of records."],
])("%j is refused with the option, the value and the remedy", (options, message) => {
  expect(() => parseOptions(job, { ...least, ...options })).toThrow(message);
});

test("the equivalent command quotes what a shell would split, and leaves defaults out", () => {
  const options = parseOptions(job, { ...least, y: ["it's", "b"], strict: true });
  expect(commandLine(job, options)).toBe("areaframe estimate test 'my sample.csv' --y 'it'\\''s,b' --strict");
});

test("texts are never cut at commas, and the command repeats their flag", () => {
  const ruled = { ...job, options: { sample: job.options.sample, rule: field.texts("RULE", "the rules") } };
  const rule = ["a: x in (1,2)", "b"];
  for (const given of [rule, "a: x in (1,2)\r\n\nb\n"])
    expect(parseOptions(ruled, { sample: "s.csv", rule: given }).rule).toEqual(rule);
  expect(commandLine(ruled, { sample: "s.csv", rule })).toBe(
    "areaframe estimate test s.csv --rule 'a: x in (1,2)' --rule b",
  );
});
