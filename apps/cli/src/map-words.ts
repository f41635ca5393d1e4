import { type Field, fieldsOf, type Job } from "@areaframe/jobs";

const mapEnding = /\.(tiff?|vrt)$/i;

/**
 * A shell turns `--truth tiles/*.tif` into several words, of which the flag would take one. This gives it the others.
 * Where the command's own argument is a map and has not come yet, they are left to it.
 */
export function withTilesFlagged(job: Job, words: readonly string[], hasArgument: boolean): string[] {
  const maps = fieldsOf(job).filter(({ kind }) => kind === "raster");
  if (!hasArgument && maps.some(({ name }) => name === job.argument)) return [...words];
  const flagged: string[] = [];
  let open: Field | undefined;
  words.forEach((word, i) => {
    if (open && !word.startsWith("-") && mapEnding.test(word)) flagged.push(open.flag);
    else open = maps.find(({ flag }) => flag === words[i - 1]);
    flagged.push(word);
  });
  return flagged;
}
