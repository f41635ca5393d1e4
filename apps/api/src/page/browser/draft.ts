/** What a form holds, kept for the life of the tab. A browser lets no page choose a file, so of files only the names are kept. */
import { awaitedIn, awaitFile, fileInputs, filesIn } from "./files.ts";
import { addLayerRow, inputsIn, layerRows } from "./layers.ts";
import { keep, kept } from "./storage.ts";

interface Draft {
  settings: Record<string, string | boolean>;
  layers: string[];
  /** By each field's name, what each of its inputs holds or waits for. */
  files: Record<string, string[]>;
}

function settingInputs(form: HTMLFormElement): HTMLInputElement[] {
  return [...form.querySelectorAll<HTMLInputElement>("[name]:not([type=file])")];
}

function settingOf({ type, checked, value }: HTMLInputElement): string | boolean {
  return type === "checkbox" ? checked : value;
}

function draftOf(form: HTMLFormElement): Draft {
  const files: Draft["files"] = {};
  for (const input of fileInputs(form)) {
    const names = filesIn(input).map(({ name }) => name);
    files[input.name] = [...(files[input.name] ?? []), names.join(", ") || awaitedIn(input)];
  }
  return {
    settings: Object.fromEntries(settingInputs(form).map((input) => [input.name, settingOf(input)])),
    layers: layerRows(form).map((row) => inputsIn(row).name.value),
    files,
  };
}

/** Text that changes whenever the form's request does. It is empty for an empty form. */
export function stateOf(form: HTMLFormElement): string {
  const { settings, layers } = draftOf(form);
  const files = fileInputs(form).map((input, i) => [
    `${input.name} ${i}`,
    awaitedIn(input) ||
      filesIn(input)
        .map(({ name, size, lastModified }) => [name, size, lastModified])
        .join(),
  ]);
  const held = [...Object.entries(settings), ...layers.entries(), ...files].filter(([, value]) => value);
  return held.length ? JSON.stringify(held) : "";
}

export function keepDraft(form: HTMLFormElement): void {
  keep(form.action, draftOf(form));
}

export function restoreDraft(form: HTMLFormElement): void {
  const draft = kept<Draft>(form.action);
  if (!draft) return;
  for (const input of settingInputs(form)) {
    const value = draft.settings[input.name] ?? "";
    if (input.type === "checkbox") input.checked = value === true;
    else input.value = String(value);
  }
  for (const [i, name] of draft.layers.entries())
    inputsIn(layerRows(form)[i] ?? addLayerRow(form)).name.value = name;
  for (const input of fileInputs(form)) {
    const names = draft.files[input.name]?.shift();
    if (names) awaitFile(input, names);
  }
}
