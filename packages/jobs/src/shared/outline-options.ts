import type { Options } from "../framework/job.ts";
import * as field from "../framework/schema/fields.ts";
import { zoneOptions } from "./zone-options.ts";

export const mapOptions = {
  areas: field.polygons("the areas' boundaries, for a map of the result").optional(),
  areaId: field.column("areas", "the attribute that names each area (default: as --area)").optional(),
  areaName: field
    .column(
      ["areas", "frame", "sample", "population"],
      "the names to show for the areas, where --area is a code",
    )
    .optional(),
  ...zoneOptions("areas"),
};

export const mapNeeds = { areaId: ["areas"], areasCrs: ["areas"], areasLayer: ["areas"] };

export type MapOptions = Options<typeof mapOptions> & { area: string };
