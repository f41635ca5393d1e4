/** What `areaframe/node` exports beyond `areaframe`. Every name here is promised for good. */
import type { Result } from "@areaframe/base";
import { checkWritable, refuseInputs, removeStale, saveFiles, sidecarsOf } from "@areaframe/runner";
import { geoTiffOf } from "./layers.ts";

/**
 * Saves what `toGeoTiff` gives, with its .aux.xml file, as `--out` does and in as little memory.
 * It returns the copies of any files that had to be kept.
 */
export async function saveGeoTiff(result: Result<object, object>, path: string): Promise<string[]> {
  for (const { name } of result.details.inputs ?? []) refuseInputs([path], name);
  checkWritable(path);
  const contents = await geoTiffOf(result as Result);
  const kept = await saveFiles([
    { path, contents, leave: { isNamed: true } },
    ...(await sidecarsOf(path, contents)),
  ]);
  return [...kept, ...removeStale(path, contents)];
}
