import {
  AreaframeError,
  isAddress,
  type PackedError,
  packError,
  printable,
  quote,
  shownAddress,
  unsignedAddress,
} from "@areaframe/base";
import { findJob } from "@areaframe/jobs/framework/catalog";
import { fieldsOf, isInput } from "@areaframe/jobs/framework/schema/describe";
import { pathsIn } from "@areaframe/jobs/framework/schema/named-maps";
import { parseOptions } from "@areaframe/jobs/framework/schema/parse-options";
import { openFile } from "../files.ts";
import { foldCase, parseJobId } from "./job-id.ts";
import { sha256 } from "./plain-data.ts";

/** A line that is ready to run. */
export interface BatchLine {
  line: number;
  id: string;
  job: string;
  options: Record<string, unknown>;
  /** A digest of the job's name and options, as they were written. */
  request: string;
  /** The paths that its options name. */
  paths: string[];
}

export interface BadLine {
  line: number;
  id: string | null;
  job: string | null;
  error: PackedError;
}

/** Just under the longest string that Node holds. */
const mostBytes = 500_000_000;
/** A file with no job in this many lines is some other file, and is read no further. */
const linesTried = 1000;

const example = '{"job": "estimate stratified", "sample": "sample.csv", …}';

/** Reads a JSON Lines file of jobs. A fault in a line spoils that line alone. */
export function readBatchFile(file: string): (BatchLine | BadLine)[] {
  if (isAddress(file)) {
    const message = `${shownAddress(file)} is an address, but a batch file must be on this machine, as its paths start in its folder. Download it.`;
    throw new AreaframeError("usage", message, { file: shownAddress(file) });
  }
  const source = openFile(file);
  if (source.size > mostBytes) {
    const message = `${file} is larger than 500 MB, which is the limit for a batch file. Give the file of jobs, one a line.`;
    throw new AreaframeError("limit", message, { file });
  }
  const lineOfId = new Map<string, number>();
  const lines: (BatchLine | BadLine)[] = [];
  let line = 0;
  for (const [, written] of decode(source.read(0, source.size)).matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (!written.trim()) continue;
    lines.push(parseLine(written.trim(), line, lineOfId));
    if (lines.length === linesTried && lines.every(({ job }) => job === null)) break;
  }
  if (lines.some(({ job }) => job !== null)) return lines;
  const first = lines[0] as BadLine | undefined;
  const why = first ? `Line ${first.line}: ${first.error.message}` : `Write one on each line: ${example}`;
  throw new AreaframeError("input", `${file} holds no jobs. ${why}`, { file, row: first?.line });
}

/** A batch file starts with an ASCII character, so UTF-16 shows itself even with no byte-order mark. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (second === 0 || (first === 0xff && second === 0xfe)) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0 || (first === 0xfe && second === 0xff)) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

function parseLine(written: string, line: number, lineOfId: Map<string, number>): BatchLine | BadLine {
  let [job, id]: (string | null)[] = [null, null];
  try {
    const { job: name, id: givenId, ...options } = parseObject(written);
    if (typeof name !== "string") throw new AreaframeError("usage", `It names no job. Write ${example}`);
    job = name;
    const request = requestOf(job, options);
    const wanted = givenId == null ? ownId(job, request) : parseJobId(givenId);
    const earlier = lineOfId.get(foldCase(wanted));
    if (earlier) {
      const message =
        givenId == null
          ? `It repeats line ${earlier}. Remove it, or give it an id of its own.`
          : `The id ${quote(wanted)} is taken by line ${earlier}. Give ids that differ in more than letter case.`;
      throw new AreaframeError("usage", message, { option: "id" });
    }
    id = wanted;
    lineOfId.set(foldCase(id), line);
    const definition = findJob(job);
    parseOptions(definition, options);
    const inputs = fieldsOf(definition)
      .filter(isInput)
      .flatMap((field) => pathsIn(field, options[field.name]));
    return { line, id, job, options, request, paths: inputs };
  } catch (error) {
    return { line, id, job, error: packError(error) };
  }
}

function parseObject(written: string): Record<string, unknown> {
  if (written.includes("\ufffd")) {
    throw new AreaframeError("input", "It has a character that is not UTF-8. Save the file as UTF-8.");
  }
  let value: unknown;
  try {
    value = JSON.parse(written);
  } catch (cause) {
    const remedy = /\\[^"\\]/.test(written.replaceAll("\\\\", ""))
      ? "In a path, write / or \\\\ for each \\."
      : 'Write each job whole on one line, with names and text in plain double quotes (").';
    throw new AreaframeError("input", `It is not JSON (${printable((cause as Error).message)}). ${remedy}`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return { ...value };
  throw new AreaframeError("input", `It is not a JSON object. Write one on each line: ${example}`);
}

/**
 * Saved folders hold this digest, so how it is made may never change.
 * It leaves out the defaults, to which a release may add, and `threads`, which changes no result.
 */
function requestOf(job: string, options: Record<string, unknown>): string {
  const names = Object.keys(options).filter((name) => name !== "threads" && options[name] !== null);
  return sha256(JSON.stringify([job, names.sort().map((name) => [name, unsigned(options[name])])]));
}

/** A line is the same once its addresses are signed anew, so that it keeps its id, its result and its sample. */
function unsigned(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unsigned);
  return typeof value === "string"
    ? value.replace(/(?<=^([^=/]*=)?)https?:\/\/.*/is, unsignedAddress)
    : value;
}

/** The id of a line that gives none. It follows the line's contents, and not its place in the file. */
function ownId(job: string, request: string): string {
  return `${findJob(job).name.replaceAll(" ", "-")}-${request.slice(0, 12)}`;
}
