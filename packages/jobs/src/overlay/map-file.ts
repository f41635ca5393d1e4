import type { MadeFile } from "@areaframe/base";
import { auxiliaryText, ClassFile, type NamedClass } from "@areaframe/geo/overlay";
import type { JobContext } from "../framework/context.ts";
import type { LandMap } from "../land/map.ts";

/** An empty tile is as much work as so many steps of `Limits.work`. */
const stepsPerPixel = 1e-4;

export function startFile(context: JobContext, map: LandMap): ClassFile {
  context.spend(map.width * map.height * stepsPerPixel, "Give a first layer of less extent.");
  return new ClassFile(map, context.spool());
}

export async function finishFile(
  context: JobContext,
  map: LandMap,
  file: ClassFile,
  classes: readonly NamedClass[],
): Promise<MadeFile> {
  const [{ band }] = (map.derived?.layers[0].map ?? map).tiles;
  const pieces = await context.whenFetched(() =>
    file.finish(classes, band.stack ? undefined : context.reopen(band.file)),
  );
  // GIS programs would show the overviews, the mask or the names of an earlier map of this name.
  const sidecars = { ".aux.xml": auxiliaryText(classes), ".ovr": null, ".msk": null, ".vat.dbf": null };
  return Object.assign(pieces, { sidecars });
}
