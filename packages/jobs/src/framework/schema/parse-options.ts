import { AreaframeError, flagOf, quote, suggestNames } from "@areaframe/base";
import * as z from "zod";
import type { Job } from "../job.ts";
import { type Field, fieldsOf, isInput } from "./describe.ts";

const decimalNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * Checks a job's options and fills in the defaults. Any setting may come as text, as it does from a
 * command line or a form: "0.9" for a number, "a,b" for a list, "true" for a switch.
 */
export function parseOptions(job: Job, given: unknown): Record<string, unknown> {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new AreaframeError("usage", `${job.name} takes its options as an object of names and values.`);
  }
  const values = given as Record<string, unknown>;
  const fields = fieldsOf(job);
  const names = fields.map(({ name }) => name);
  const unknown = Object.keys(values).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const message = `${job.name} has no option ${quote(unknown)}. ${suggestNames(unknown, names)}`;
    throw new AreaframeError("usage", message, { option: unknown });
  }
  const absent = fields.filter((field) => field.required && values[field.name] == null);
  if (absent.length) {
    const needs = absent.map((field) => `${labelOf(job, field)} (${field.description})`);
    throw new AreaframeError("usage", `${job.name} needs ${needs.join("; ")}.`, { option: absent[0].name });
  }
  for (const [option, companions] of Object.entries(job.needs ?? {})) {
    const lacking = fields.find(({ name }) => companions.includes(name) && values[name] == null);
    if (!lacking || values[option] == null || values[option] === false) continue;
    const message = `${flagOf(option)} needs ${labelOf(job, lacking)}: ${lacking.description}.`;
    throw new AreaframeError("usage", message, { option: lacking.name });
  }
  for (const field of fields) checkThousands(field, values[field.name], values.decimal === "comma");
  const parsed = fields.map((field) => [field.name, parseField(job, field, values[field.name] ?? undefined)]);
  return Object.fromEntries(parsed.filter(([, value]) => value !== undefined));
}

/** Where a point separates thousands, "300.000" read as 300 would make every total a thousand times too small. */
function checkThousands({ kind, flag, name }: Field, value: unknown, usesDecimalComma: boolean): void {
  if ((kind !== "number" && kind !== "integer") || typeof value !== "string") return;
  const decimals = /^\s*[1-9]\d{0,2}\.(\d{3})\s*$/.exec(value)?.[1];
  if (decimals === undefined || (decimals !== "000" && !usesDecimalComma)) return;
  const message = `${flag} ${quote(value)} can be read in two ways. Write ${value.replace(".", "")} if the point separates thousands, or ${value.trim()}0 if it is a decimal point.`;
  throw new AreaframeError("usage", message, { option: name, value });
}

function labelOf(job: Job, field: Field): string {
  return field.name === job.argument ? field.name.toUpperCase() : field.flag;
}

function parseField(job: Job, field: Field, value: unknown): unknown {
  const parsed = z.safeParse(field.schema, fromText(field, value), { reportInput: true });
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const culprit = issue.input ?? value;
  const found =
    typeof culprit === "object" ? `this ${Array.isArray(culprit) ? "list" : "object"}` : quote(culprit);
  const message = `${labelOf(job, field)} cannot be ${found}. ${remedyFor(field, issue)}`;
  throw new AreaframeError("usage", message, { option: field.name });
}

function remedyFor(field: Field, issue: z.core.$ZodIssue): string {
  if (field.choices) return suggestNames(String(issue.input), field.choices);
  if (issue.code === "too_big" && issue.origin !== "string" && issue.origin !== "array") {
    return `It must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}.`;
  }
  if (issue.code === "too_small") {
    if (issue.origin === "string" || issue.origin === "array") return "It must not be empty.";
    return `It must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}.`;
  }
  if (issue.code !== "invalid_type") return `${issue.message.replace(/^./, (first) => first.toUpperCase())}.`;
  if (field.kind === "integer") return "Give a whole number, in digits alone.";
  if (field.kind === "number") return "Give a number, with a decimal point and no thousands separator.";
  return field.kind === "boolean" ? "Give true or false." : `Give a ${issue.expected}.`;
}

function fromText(field: Field, value: unknown): unknown {
  if (isInput(field)) return value;
  if (field.isLines && typeof value === "string")
    return value.split(/\r\n?|\n/).filter((line) => line.trim());
  if (field.multiple && field.kind === "column" && typeof value === "string") {
    // Headers such as "Corn, grain" are common, so a comma before a space, or after a backslash, is part of a name.
    return value.split(/(?<!\\),(?!\s)/).map((name) => name.replaceAll("\\,", ",").trim());
  }
  if (field.multiple && typeof value === "string") {
    // "1,234,567" is far likelier one number with separators than three, and neither may be guessed.
    const isGrouped = field.kind === "number" && /^\d{1,3}(,\d{3})*,0\d\d(,\d{3})*(\.\d+)?$/.test(value);
    return isGrouped ? value : value.split(",").map((item) => itemFromText(field, item.trim()));
  }
  return Array.isArray(value) ? value.map((item) => itemFromText(field, item)) : itemFromText(field, value);
}

function itemFromText({ kind, choices }: Field, value: unknown): unknown {
  if (choices && typeof value === "number") return String(value);
  if (typeof value !== "string") return value;
  if ((kind === "number" || kind === "integer") && decimalNumber.test(value.trim())) return Number(value);
  if (kind === "boolean" && (value === "true" || value === "false")) return value === "true";
  return value;
}
