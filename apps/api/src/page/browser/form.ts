/** Filling and reading a job's form. */
import { fileNameOf, shownAddress } from "@areaframe/base";
import { joinNamed, splitNamed } from "@areaframe/jobs/framework/schema/named-paths";
import { element } from "./element.ts";
import { awaitFile, chooseFiles, fileInputs } from "./files.ts";
import { addLayerRow, inputsIn, layerRows, namedFiles } from "./layers.ts";

export function inputOf(form: HTMLFormElement, name: string): HTMLInputElement | null {
  return form.querySelector(`[name="${CSS.escape(name)}"]`);
}

async function fetchFile(given: string): Promise<File> {
  const { name, path } = splitNamed(given);
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} could not be fetched.`);
  return new File([await response.blob()], joinNamed({ name, path: fileNameOf(path) }));
}

/** A form's contents by option. A layer's file is named as the API takes it, such as `before=2001.tif`. */
export type Values = Record<string, string | boolean | File[] | { awaited: string } | undefined>;

export async function exampleValues(
  form: HTMLFormElement,
  options: Record<string, unknown>,
): Promise<Values> {
  const entries = Object.entries(options).map(async ([name, value]) => {
    const { type } = inputOf(form, name) as HTMLInputElement;
    const items = [value].flat().map(String);
    if (type === "file") return [name, await Promise.all(items.map(fetchFile))];
    return [name, type === "checkbox" ? value === true : items.join(type === "textarea" ? "\n" : ",")];
  });
  return Object.fromEntries(await Promise.all(entries));
}

/** The options that have a value. */
export function valuesOf(form: HTMLFormElement): Values {
  const body = bodyOf(form);
  const entries = Array.from(new Set(body.keys()), (name) => {
    const parts = body.getAll(name);
    if (inputOf(form, name)?.type === "checkbox") return [name, true];
    return [name, typeof parts[0] === "string" ? parts.join("\n") : parts];
  });
  return Object.fromEntries(entries);
}

export function filesAmong(values: Values): File[] {
  return Object.values(values).filter(Array.isArray).flat();
}

function fillLayers(form: HTMLFormElement, layers: File[]): void {
  for (const [i, file] of layers.entries()) {
    const { name = "", path } = splitNamed(file.name);
    const inputs = inputsIn(layerRows(form)[i] ?? addLayerRow(form));
    inputs.name.value = name;
    chooseFiles(inputs.files, [new File([file], path)]);
  }
}

/** Takes out of the fold the options that have a value, wait for one, or are named, so that none counts unseen. */
export function bringOut(form: HTMLFormElement, values: Values = {}): void {
  const body = bodyOf(form);
  for (const input of form.querySelectorAll<HTMLInputElement>("details [name]")) {
    if (body.has(input.name) || !input.validity.valid || values[input.name] !== undefined)
      input.closest("details")?.before(input.closest(".field") as Element);
  }
}

export function emptyForm(form: HTMLFormElement): void {
  form.reset();
  for (const input of fileInputs(form)) awaitFile(input, "");
}

/** Sets these options, and leaves the rest. */
export function enterValues(form: HTMLFormElement, values: Values): void {
  for (const [name, value] of Object.entries(values)) {
    // Text for a file's field is its address.
    const selector = `[name="${name}"]${typeof value === "string" ? ":not([type=file])" : ""}`;
    const input = form.querySelector<HTMLInputElement>(selector);
    if (!input || value === undefined) continue;
    if (typeof value === "string") input.value = value;
    else if (typeof value === "boolean") input.checked = value;
    else if ("awaited" in value) awaitFile(input, value.awaited);
    else if (input.closest(".layer")) fillLayers(form, value);
    else {
      awaitFile(input, "");
      chooseFiles(input, value);
    }
  }
  for (const input of fileInputs(form)) void offerColumns(form, input);
  bringOut(form, values);
}

/** The names at the start of a CSV or GeoJSON file. They are hints only: the server reads the file itself. */
async function columnsOf(file: File): Promise<string[]> {
  const start = await file.slice(0, 200_000).text();
  // A coordinate system, before the features, has properties of its own.
  const features = start.slice(Math.max(0, start.search(/"features"\s*:/)));
  const properties = /"properties"\s*:\s*\{([^{}]*)\}/.exec(features)?.[1];
  if (properties) return Array.from(properties.matchAll(/"([^"]+)"\s*:/g), ([, name]) => name);
  if (!/\.(csv|tsv|txt)$/i.test(file.name)) return [];
  return start
    .split(/\r|\n/, 1)[0]
    .split(/[,;\t]/, 500)
    .map((name) => name.trim().replaceAll('"', ""));
}

/** Offers a chosen file's columns in the fields that name one of them. */
export async function offerColumns(form: HTMLFormElement, input: HTMLInputElement): Promise<void> {
  const columns = input.files?.[0] ? await columnsOf(input.files[0]) : [];
  for (const field of form.querySelectorAll<HTMLInputElement>(`[data-of="${input.name}"]`)) {
    field.list?.replaceChildren(...columns.map((value) => element("option", { value })));
  }
}

/** The form without its empty fields. */
export function bodyOf(form: HTMLFormElement): FormData {
  const body = new FormData();
  const layers = namedFiles(form);
  for (const [name, file] of layers) body.append(name, file);
  for (const [name, given] of new FormData(form)) {
    if (name === layers[0]?.[0]) continue;
    for (const value of typeof given === "string" ? given.split(/\r?\n/) : [given])
      if (typeof value === "string" ? value.trim() : value.name) body.append(name, value);
  }
  return body;
}

/** The same request, for a POSIX shell, but with no secret. `named` is the field that holds layers, if any does. */
export function curlCommand(url: string, body: FormData, needsToken: boolean, named?: string): string {
  const quoted = (word: string): string =>
    /^[\w@=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  const parts = Array.from(body, ([name, value]) =>
    typeof value === "string"
      ? `${/^[<@"]|;/.test(value) ? "--form-string" : "-F"} ${quoted(`${name}=${shownAddress(value)}`)}`
      : `-F ${quoted(`${name}=@${name === named ? `${splitNamed(value.name).path};filename=` : ""}${value.name}`)}`,
  );
  const header = needsToken ? ['-H "Authorization: Bearer $AREAFRAME_TOKEN"'] : [];
  return [`curl ${quoted(url)}`, ...header, ...parts].join(" \\\n  ");
}
