/** A point's classes, from the labels that several interpreters gave to each of the samples within it. */
import { groupBy } from "@areaframe/base";
import { mean } from "../statistics/index.ts";
import type { Label } from "./sample.ts";

type Votes<Vote> = readonly (readonly Vote[])[];

/** The labels that were given most often, once each. */
function commonest(labels: readonly string[]): string[] {
  const votes = [...groupBy(labels, (label) => label).values()];
  const most = Math.max(...votes.map(({ length }) => length));
  return votes.filter(({ length }) => length === most).map(([label]) => label);
}

/**
 * Each class's share of a point, and the least and most that it could be if each dispute went another way. Of one
 * sample labelled a, a and b, the class a has all by the majority and ⅔ by shares, and could have from 0 to 1.
 */
export function voteShares(
  samples: Votes<string>,
  disputes: "majority" | "share",
): ({ label: string } & Required<Omit<Label, "reference">>)[] {
  const counted = disputes === "majority" ? samples.map(commonest) : samples;
  return [...new Set(samples.flat())].sort().map((label) => {
    const sharesIn = (all: Votes<string>): number[] =>
      all.map((labels) => labels.filter((own) => own === label).length / labels.length);
    return {
      label,
      share: mean(sharesIn(counted)),
      least: mean(sharesIn(samples).map(Math.floor)),
      most: mean(sharesIn(samples).map(Math.ceil)),
    };
  });
}

/** Where the labels are shares of an item: that item as the class 0, and the rest of the pixel as 1. */
export function meanShares(samples: Votes<number>): Label[] {
  const share = mean(samples.map((labels) => mean(labels)));
  return [share, 1 - share].flatMap((own, reference) => (own > 0 ? { reference, share: own } : []));
}
