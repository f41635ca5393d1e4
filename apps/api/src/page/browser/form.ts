/** Filling and reading a job's form. */
import { fileNameOf, shownAddress } from "@areaframe/base";
import { splitNamed } from "@areaframe/jobs/framework/schema/named-paths";
import { element } from "./element.ts";
import { addLayerRow, inputsIn, layerRows, namedFiles } from "./layers.ts";

export function inputOf(form: HTMLFormElement, name: string): HTMLInputElement | null {
  return form.querySelector(`[name="${CSS.escape(name)}"]`);
}

async function fetchFile(path: string): Promise<File> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} could not be fetched.`);
  return new File([await response.blob()], fileNameOf(path));
}

async function chooseFiles(input: HTMLInputElement, paths: string[]): Promise<void> {
  const chosen = new DataTransfer();
  for (const path of paths) chosen.items.add(await fetchFile(path));
  input.files = chosen.files;
}

async function fillLayers(form: HTMLFormElement, layers: string[]): Promise<void> {
  for (const [i, { name = "", path }] of layers.map(splitNamed).entries()) {
    const inputs = inputsIn(layerRows(form)[i] ?? addLayerRow(form));
    inputs.name.value = name;
    await chooseFiles(inputs.files, [path]);
  }
}

function textFor({ type }: HTMLInputElement, value: unknown): string {
  return [value].flat().join(type === "textarea" ? "\n" : ",");
}

export async function fillExample(form: HTMLFormElement, options: Record<string, unknown>): Promise<void> {
  form.reset();
  const filling = Object.entries(options).map(async ([name, value]) => {
    const input = inputOf(form, name) as HTMLInputElement;
    if (input.closest(".layer")) await fillLayers(form, value as string[]);
    else if (input.type === "checkbox") input.checked = value === true;
    else if (input.type !== "file") input.value = textFor(input, value);
    else {
      await chooseFiles(input, [value].flat().map(String));
      await offerColumns(form, input);
    }
  });
  await Promise.all(filling);
}

/** Empties every field but `kept` that still holds an example's value, lest it mix with a visitor's own data. */
export function dropExample(form: HTMLFormElement, options: Record<string, unknown>, kept: Element): void {
  for (const [name, value] of Object.entries(options)) {
    const input = inputOf(form, name) as HTMLInputElement;
    if (input.closest(".layer"))
      for (const { files } of layerRows(form).map(inputsIn)) if (files !== kept) files.value = "";
    if (input === kept) continue;
    if (input.type === "checkbox") input.checked = false;
    else if (input.type === "file" || input.value === textFor(input, value)) input.value = "";
  }
}

/** The names at the start of a CSV or GeoJSON file. They are hints only: the server reads the file itself. */
async function columnsOf(file: File): Promise<string[]> {
  const start = await file.slice(0, 200_000).text();
  const properties = /"properties"\s*:\s*\{([^{}]*)\}/.exec(start)?.[1];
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
