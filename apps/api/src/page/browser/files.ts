/** A form's file inputs: what they hold, what they wait for, and what is wrong with it. */
import { element } from "./element.ts";

export function fileInputs(form: HTMLFormElement): HTMLInputElement[] {
  return [...form.querySelectorAll<HTMLInputElement>("[type=file]")];
}

export function filesIn(input: HTMLInputElement | null): File[] {
  return Array.from(input?.files ?? []);
}

export function chooseFiles(input: HTMLInputElement, files: File[]): void {
  const chosen = new DataTransfer();
  for (const file of files) chosen.items.add(file);
  input.files = chosen.files;
}

export function awaitedIn(input: HTMLInputElement): string {
  return input.dataset.awaited ?? "";
}

/** Says which file belongs in an input, and keeps the job from running without it. An empty `what` ends the wait. */
export function awaitFile(input: HTMLInputElement, what: string): void {
  const note = what && `Choose ${what}${input.required ? "" : ", or press × to do without"}.`;
  input.dataset.awaited = what;
  input.setCustomValidity(note);
  input.parentElement?.querySelector(".awaited")?.remove();
  if (note) input.parentElement?.append(element("small", { className: "awaited" }, note));
}

/** A browser refuses to read a file that has changed since it was chosen. */
export async function findChanged(form: HTMLFormElement): Promise<[HTMLInputElement, File] | undefined> {
  for (const input of fileInputs(form)) {
    for (const file of filesIn(input)) {
      if (
        !(await file
          .slice(0, 1)
          .arrayBuffer()
          .catch(() => false))
      )
        return [input, file];
    }
  }
}

/** For each kind of input, what it takes, and the endings of files that it never does. */
const slots: Record<string, [takes: string, never: RegExp]> = {
  raster: ["a map, as a GeoTIFF", /\.(csv|tsv|xlsx|parquet|(geo)?json|shp|dbf|kml)$/i],
  polygons: ["polygons, as GeoJSON, a GeoPackage or a shapefile", /\.(tiff?|csv|tsv|xlsx)$/i],
  table: ["a table, as CSV, xlsx, JSON or Parquet", /\.tiff?$/i],
  result: ["a result that was saved as JSON", /\.(tiff?|csv|tsv|xlsx|parquet|geojson|gpkg|kml|html)$/i],
};

/** The files that are of another kind than their fields take. This only explains a failure: the server is the judge. */
export function misplacedFiles(
  form: HTMLFormElement,
): { input: HTMLInputElement; name: string; message: string }[] {
  return fileInputs(form).flatMap((input) => {
    const [takes, never] = slots[input.dataset.kind ?? ""] ?? [];
    const files = filesIn(input);
    if (!files.length || !files.every(({ name }) => never?.test(name))) return [];
    const [{ name }] = files;
    return [{ input, name, message: `${name} does not belong in “${input.name}”, which takes ${takes}.` }];
  });
}

/** Whether a table, as a file or an address, has a shape for each row. */
export async function isLayer(table: FormDataEntryValue): Promise<boolean> {
  const name = typeof table === "string" ? table.split(/[?#]/)[0] : table.name;
  if (/\.(geojson|gpkg|shp|zip|km[lz])$/i.test(name)) return true;
  return typeof table !== "string" && /"type"\s*:\s*"Feature/.test(await table.slice(0, 10_000).text());
}
