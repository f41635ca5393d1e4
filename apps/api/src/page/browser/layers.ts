/** The rows of a field that takes several maps, each with a name and its own files. */
import { joinNamed, splitNamed } from "@areaframe/jobs/framework/schema/named-paths";
import { awaitFile } from "./files.ts";

export function layerRows(form: HTMLFormElement): HTMLElement[] {
  return [...form.querySelectorAll<HTMLElement>(".layer")];
}

export function inputsIn(row: Element): { name: HTMLInputElement; files: HTMLInputElement } {
  const [name, files] = row.querySelectorAll("input");
  return { name, files };
}

export function addLayerRow(form: HTMLFormElement): HTMLElement {
  const last = layerRows(form).at(-1) as HTMLElement;
  const row = last.cloneNode(true) as HTMLElement;
  const { name, files } = inputsIn(row);
  name.value = "";
  name.placeholder = `layer${layerRows(form).length + 1}`;
  files.value = "";
  files.required = false;
  awaitFile(files, "");
  last.after(row);
  return row;
}

/** Each chosen file under the name that the API takes: `before=2001.tif`, or `cover=stack.tif#3` for "cover#3". */
export function namedFiles(form: HTMLFormElement): [field: string, file: File][] {
  return layerRows(form).flatMap((row) => {
    const { name: typed, files } = inputsIn(row);
    const { path: name, band } = splitNamed(`/${typed.value.trim() || typed.placeholder}`);
    return Array.from(files.files ?? [], (file): [string, File] => [
      files.name,
      new File([file], joinNamed({ name: name.slice(1).replace(/[=/\\]/g, "_"), path: file.name, band })),
    ]);
  });
}
