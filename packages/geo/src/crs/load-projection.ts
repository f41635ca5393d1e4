import type { Crs } from "./crs.ts";

/** Teaches proj4 the system's projection if it is one of world-projections.ts, which few jobs need to load. */
export async function withProjection(crs: Crs): Promise<Crs> {
  if (/\+proj=(igh|eck[24]|wag4|hammer|qua_aut|crast)\b/.test(crs.definition))
    (await import("./world-projections.ts")).addWorldProjections();
  return crs;
}
