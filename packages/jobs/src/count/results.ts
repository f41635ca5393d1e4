import type { MapDetails } from "../land/map.ts";

export type CountDetails = MapDetails;
