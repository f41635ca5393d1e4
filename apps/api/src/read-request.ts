/** A request's body as a job's options. Checking them against the job's schema is left to `runJob`. */
import { AreaframeError, countOf, fileNameOf, type InputFile, printable, quote } from "@areaframe/base";
import { type Field, isInput } from "@areaframe/jobs";
import type { HonoRequest } from "hono";
import { Refusal } from "./problem.ts";
import { serverOptions } from "./routes.ts";
import type { ApiSettings } from "./settings.ts";

type Bounds = Pick<ApiSettings, "maxListItems" | "maxRows" | "allowUrl">;

export type GivenOptions = Record<string, unknown>;

/** GeoJSON needs about ten levels. Many more would overflow the stack of whatever copies the value. */
const deepestJson = 64;
const longestText = 10_000;

/** Each object costs some hundred bytes once parsed. A feature has three, and a request a few inputs. */
const objectsPerRow = 12;

function shapeOf(text: string): { deepest: number; objects: number } {
  let [depth, deepest, objects, isQuoted] = [0, 0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) i += character === "\\" ? 1 : 0;
    else if (character === "[" || character === "{") {
      deepest = Math.max(deepest, ++depth);
      if (character === "{" || text[i + 1] === "]") objects++;
    } else if (character === "]" || character === "}") depth--;
  }
  return { deepest, objects };
}

function parseJson(bytes: ArrayBuffer, maxRows: number): unknown {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    const { deepest, objects } = shapeOf(text);
    if (objects > objectsPerRow * maxRows) {
      const message = `The body holds ${countOf(objects, "record")}, and the limit here is ${countOf(maxRows, "row")} in a table. Send fewer.`;
      throw new AreaframeError("limit", message);
    }
    if (deepest > deepestJson) throw new SyntaxError(`it is nested more than ${deepestJson} deep`);
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof AreaframeError) throw error;
    const reason = error instanceof SyntaxError ? printable(error.message) : "its text is not UTF-8";
    throw new Refusal("usage", `The body cannot be read as JSON: ${reason}.`);
  }
}

function optionsFromJson(bytes: ArrayBuffer, maxRows: number): GivenOptions {
  const value = parseJson(bytes, maxRows);
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as GivenOptions;
  throw new Refusal("usage", 'The body must be an object of options, such as {"sample": […], "y": "corn"}.');
}

async function fileOf(file: File, option: string): Promise<InputFile> {
  return {
    name: fileNameOf(file.name).slice(-255) || option,
    bytes: new Uint8Array(await file.arrayBuffer()),
  };
}

async function optionsFromForm(
  form: FormData,
  fields: Field[],
  { maxListItems, allowUrl }: Bounds,
): Promise<GivenOptions> {
  const options: GivenOptions = {};
  for (const name of new Set(form.keys())) {
    const field = fields.find((known) => known.name === name);
    // One unknown name is enough for the job to refuse, with a suggestion.
    if (!field) return { [name]: "" };
    const parts = form.getAll(name);
    checkListLength(name, parts.length, maxListItems);
    const fault = (problem: string): AreaframeError =>
      new AreaframeError("usage", `${name} ${problem}`, { option: name });
    const text = parts.find((part) => typeof part === "string");
    const takesFiles = isInput(field) && (text === undefined || allowUrl.length === 0);
    if (takesFiles && text !== undefined) {
      throw fault(
        `is the text ${quote(text)}, but no path or URL is read here. Upload the file: with curl, -F ${name}=@FILE.`,
      );
    }
    if (!takesFiles && parts.some((part) => typeof part !== "string"))
      throw fault(
        isInput(field) ? "has both a file and an address. Give one of them." : "takes text, not a file.",
      );
    if (!takesFiles && !field.multiple && parts.length > 1) throw fault("is given twice. Give it once.");
    const values = takesFiles ? await Promise.all(parts.map((part) => fileOf(part as File, name))) : parts;
    options[name] = values.length === 1 ? values[0] : values;
  }
  return options;
}

function checkListLength(option: string, length: number, most: number): void {
  if (length <= most) return;
  const message = `${option} has ${countOf(length, "value")}, and the limit here is ${most}. Give fewer at a time.`;
  throw new AreaframeError("limit", message, { option });
}

/** Bounds the settings, whose lengths multiply the work that the rows ask for. */
function checkSettings(options: GivenOptions, fields: Field[], maxListItems: number): void {
  const reserved = serverOptions.find((name) => Object.hasOwn(options, name));
  if (reserved) {
    const message = `${reserved} is the server's to choose, and never changes a result. Leave it out.`;
    throw new AreaframeError("usage", message, { option: reserved });
  }
  for (const field of fields) {
    const value = options[field.name];
    const items = [value].flat();
    if (isInput(field)) {
      checkListLength(field.name, items.filter((item) => typeof item === "string").length, maxListItems);
      continue;
    }
    const length = items.reduce((sum: number, item) => sum + (typeof item === "string" ? item.length : 0), 0);
    if (length > longestText) {
      const message = `${field.name} has more than ${countOf(longestText, "character")}, which is the limit. Shorten it.`;
      throw new AreaframeError("limit", message, { option: field.name });
    }
    const listed =
      field.multiple && typeof value === "string" ? value.split(field.isLines ? "\n" : ",") : items;
    checkListLength(field.name, listed.length, maxListItems);
  }
}

async function readBody(request: HonoRequest, fields: Field[], bounds: Bounds): Promise<GivenOptions> {
  const type = request.header("Content-Type")?.split(";")[0].trim().toLowerCase();
  const encoding = request.header("Content-Encoding") ?? "identity";
  if (encoding !== "identity") {
    throw new Refusal("content-type", `The body is encoded as ${quote(encoding)}. Send it uncompressed.`);
  }
  const unreadable = (): never => {
    throw new Refusal("usage", `The body is incomplete, or is not ${type}. Send it again.`);
  };
  if (type === "application/json")
    return optionsFromJson(await request.raw.arrayBuffer().catch(unreadable), bounds.maxRows);
  if (type === "multipart/form-data") {
    return optionsFromForm(await request.raw.formData().catch(unreadable), fields, bounds);
  }
  const found = type ? `The body's type is ${quote(type)}.` : "The request has no Content-Type.";
  throw new Refusal(
    "content-type",
    `${found} Send application/json or multipart/form-data: with curl, --json or -F.`,
  );
}

/** `fields` are all the job's options. */
export async function readOptions(
  request: HonoRequest,
  fields: Field[],
  bounds: Bounds,
): Promise<GivenOptions> {
  const [misplaced] = Object.keys(request.query());
  if (misplaced !== undefined) {
    const message = `The URL has the parameter ${quote(misplaced)}. Put options in the body, and choose a format with the Accept header.`;
    throw new AreaframeError("usage", message, { option: misplaced });
  }
  const options = await readBody(request, fields, bounds);
  checkSettings(options, fields, bounds.maxListItems);
  return options;
}
