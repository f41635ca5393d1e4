/** `--own-stratum`: the few segments that hold a rare crop, set apart so that they can be sampled heavily. */
import { formatNumber, printable, quote, type Warn } from "@areaframe/base";
import { usageError } from "../framework/usage.ts";
import { placesOfNames, readNamedNumbers } from "../shared/named-numbers.ts";
import type { Amounts } from "./count-pieces.ts";
import type { Measure } from "./measures.ts";
import type { FrameOptions } from "./options.ts";
import { type FrameStrata, reaches } from "./strata.ts";

interface RareCrop {
  name: string;
  /** Its place among what is mapped. */
  measure: number;
  share: number;
}

export function rareCropsOf({ ownStratum, continuous }: FrameOptions, crops: readonly Measure[]): RareCrop[] {
  if (ownStratum === undefined) return [];
  if (continuous) throw usageError("ownStratum", "has no use with --continuous. Give --breaks instead.");
  const { names, values } = readNamedNumbers("ownStratum", ownStratum);
  if (!names || values.some((share) => share > 1))
    throw usageError(
      "ownStratum",
      "takes crops with shares up to 1, as in alfalfa=0.05 for 5% of a segment.",
    );
  const places = placesOfNames(
    "ownStratum",
    names,
    crops.map(({ name }) => name),
    "--classes",
  );
  return names.map((name, i) => ({ name, measure: places[i], share: values[i] }));
}

/** A segment goes to the first crop whose share it reaches, and otherwise stays in its `usual` stratum. */
export function withOwnStrata(
  usual: FrameStrata | undefined,
  crops: readonly RareCrop[],
  { hectares, unseen, measured }: Amounts,
  warn: Warn,
): FrameStrata {
  const meanings = usual?.meanings ?? [{ stratum: "rest", meaning: "all other segments" }];
  const codes = Int32Array.from(hectares, (all, segment) => {
    const seen = all - unseen[segment];
    const crop = crops.findIndex(
      ({ measure, share }) => seen > 0 && reaches(measured[measure][segment] / seen, share),
    );
    return crop < 0 ? (usual?.codes[segment] ?? 0) : meanings.length + crop;
  });
  const own = crops.map(({ name, share }, i) => {
    const least = `${formatNumber(100 * share)}%`;
    if (!codes.includes(meanings.length + i))
      warn(
        "empty-strata",
        `No segment is left with ${least} of ${quote(name)}, so it has no stratum. Check --own-stratum.`,
      );
    const isTaken = meanings.some(({ stratum }) => stratum === name);
    return {
      stratum: isTaken || Number.isFinite(Number(name)) ? `class ${name}` : name,
      meaning: `${least} or more of ${printable(name)}`,
      isOwn: true,
    };
  });
  return { ...usual, meanings: [...meanings, ...own], codes };
}
