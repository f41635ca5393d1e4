/** A fill value that a map does not tag as no data, and that is then counted as land of some class. */
import { AreaframeError, quote } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import { readClassNames } from "./class-names.ts";
import type { MapOptions } from "./options.ts";

const fillNames =
  /^(background|fill( ?values?)?|no[ _-]?data( ?values?)?|clouds? ?\/ ?no ?data|missing( data)?|out(side)? of (bounds|area)|outside( area)?|(not|non)[ -]observed|não observado|no observado|sem dados?|sin datos)$/i;

/** Whether a legend's name for a class says that it is not land of any kind. Legends may number their names. */
export function isFillName(name: string): boolean {
  return fillNames.test(name.replace(/^[\d.\s-]+/, "").trim());
}

/** Warns of each class among those found whose name says that it is a fill value. */
export async function warnOfFillClasses(
  context: JobContext,
  options: MapOptions,
  found: Iterable<string>,
  rasterOption = "raster",
): Promise<void> {
  // A job that shows the names reports what is wrong with them.
  const names = await readClassNames(context, options, rasterOption).catch((error) => {
    if (error instanceof AreaframeError) return undefined;
    throw error;
  });
  for (const value of new Set(found)) {
    const name = names?.get(value);
    if (name === undefined || !isFillName(name)) continue;
    const message = `Class ${value} is called ${quote(name)}, but the map does not mark it as no data, so it was counted as a class like any other. If it is ground that was not mapped, add --nodata ${value}.`;
    context.warn("fill-value", message);
  }
}
