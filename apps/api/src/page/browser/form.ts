/** Filling and reading a job's form. */
import { fileNameOf, shownAddress } from "@areaframe/base";
import { element } from "./element.ts";

export function inputOf(form: HTMLFormElement, name: string): HTMLInputElement | null {
  return form.querySelector(`[name="${CSS.escape(name)}"]`);
}

async function fetchFile(path: string): Promise<File> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} could not be fetched.`);
  return new File([await response.blob()], fileNameOf(path));
}

function textFor({ type }: HTMLInputElement, value: unknown): string {
  return [value].flat().join(type === "textarea" ? "\n" : ",");
}

export async function fillExample(form: HTMLFormElement, options: Record<string, unknown>): Promise<void> {
  form.reset();
  const filling = Object.entries(options).map(async ([name, value]) => {
    const input = inputOf(form, name) as HTMLInputElement;
    if (input.type === "checkbox") input.checked = value === true;
    else if (input.type !== "file") input.value = textFor(input, value);
    else {
      const chosen = new DataTransfer();
      for (const path of [value].flat()) chosen.items.add(await fetchFile(String(path)));
      input.files = chosen.files;
      await offerColumns(form, input);
    }
  });
  await Promise.all(filling);
}

/** Empties every field but `kept` that still holds an example's value, lest it mix with a visitor's own data. */
export function dropExample(form: HTMLFormElement, options: Record<string, unknown>, kept: Element): void {
  for (const [name, value] of Object.entries(options)) {
    const input = inputOf(form, name) as HTMLInputElement;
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
  for (const [name, given] of new FormData(form)) {
    for (const value of typeof given === "string" ? given.split(/\r?\n/) : [given])
      if (typeof value === "string" ? value.trim() : value.name) body.append(name, value);
  }
  return body;
}

/** The same request, for a POSIX shell, but with no secret. */
export function curlCommand(url: string, body: FormData, needsToken: boolean): string {
  const quoted = (word: string): string =>
    /^[\w@=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  const parts = Array.from(body, ([name, value]) =>
    typeof value === "string"
      ? `${/^[<@"]|;/.test(value) ? "--form-string" : "-F"} ${quoted(`${name}=${shownAddress(value)}`)}`
      : `-F ${quoted(`${name}=@${value.name}`)}`,
  );
  const header = needsToken ? ['-H "Authorization: Bearer $AREAFRAME_TOKEN"'] : [];
  return [`curl ${quoted(url)}`, ...header, ...parts].join(" \\\n  ");
}
