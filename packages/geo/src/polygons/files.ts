import {
  AreaframeError,
  fileNameOf,
  flagOf,
  listOf,
  quote,
  type Source,
  suggestNames,
} from "@areaframe/base";
import type { LayerOptions } from "./layer.ts";

export function readAll(source: Source): Uint8Array {
  return source.read(0, source.size);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A file's name without its folder and ending. */
export function stemOf(path: string): string {
  return fileNameOf(path).replace(/\.[^.]*$/, "");
}

/** The file beside this one with the same stem and another ending. */
export function sidecar(source: Source, ending: string): Source | undefined {
  return source.sibling(`${stemOf(source.name)}.${ending}`);
}

export function fileGeodatabase(file: string): AreaframeError {
  const message = `${file} is an Esri File Geodatabase, which is not read. Convert it with: ogr2ogr out.gpkg FOLDER.gdb`;
  return new AreaframeError("input", message, { file });
}

export function damaged(file: string, problem: string): AreaframeError {
  const message = `${file} is damaged or cut short: ${problem}. Copy or export it again.`;
  return new AreaframeError("input", message, { file });
}

/** The index of the layer that the options name, or else of the only one among those that hold the wanted shapes. */
export function chooseLayer(
  file: string,
  layers: readonly { name: string; isWanted: boolean }[],
  options: LayerOptions,
): number {
  const option = options.isTable ? options.option : `${options.option}Layer`;
  const names = layers.map(({ name }) => name);
  const { layer } = options;
  if (layer !== undefined) {
    const loose = names.findIndex((name) => name.toLowerCase() === layer.toLowerCase());
    if (loose >= 0) return names.includes(layer) ? names.indexOf(layer) : loose;
    const message = `${file} has no layer ${quote(layer)}. ${suggestNames(layer, names)}`;
    throw new AreaframeError("input", message, { file, option, value: layer });
  }
  if (options.isTable && layers.length !== 1) {
    const problem = layers.length
      ? `several layers: ${listOf(names, 20)}. Choose one after a #, as in ${quote(`${fileNameOf(file)}#${names[0]}`)}.`
      : "no layer. Give a GeoPackage that has one, or save the table as CSV.";
    throw new AreaframeError("input", `${file} holds ${problem}`, { file, option });
  }
  const candidates = layers.filter(({ isWanted }) => isWanted);
  if (layers.length === 1) return 0;
  if (candidates.length === 1) return layers.indexOf(candidates[0]);
  const shapes = options.holdsPoints ? "points" : "polygons";
  const problem = candidates.length
    ? `several layers of ${shapes}: ${listOf(
        candidates.map(({ name }) => name),
        20,
      )}. Choose one with ${flagOf(option)}.`
    : `no layer of ${shapes}. Give a GeoPackage, shapefile or GeoJSON file that has one.`;
  throw new AreaframeError("input", `${file} holds ${problem}`, { file, option });
}
