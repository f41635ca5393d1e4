import type { Result, Source } from "@areaframe/base";
import { parseResult } from "@areaframe/tables/write";
import { declarationOf } from "./catalog.ts";

/** Opens a result that was saved as JSON, and checks its rows against those that its job declares. */
export function openResult(source: Source): Result {
  return parseResult(source, (result) => declarationOf(result).rows);
}
