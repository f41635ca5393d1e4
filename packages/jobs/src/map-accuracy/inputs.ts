import type { Drawn } from "./join-design.ts";
import type { MappedAreas } from "./read-frame.ts";
import type { Maps } from "./read-maps.ts";
import type { Sources } from "./sources.ts";

/** The inputs as they were read. */
export interface Inputs extends Maps {
  sources: Sources;
  /** With `--design`. */
  drawn?: Drawn;
  strata: MappedAreas;
  classNames: ReadonlyMap<string, string>;
}
