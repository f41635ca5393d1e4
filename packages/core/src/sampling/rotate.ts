/** Next year's sample, which keeps part of this year's. */
import type { Random } from "../statistics/index.ts";
import { balancedSampler } from "./local-pivotal.ts";
import { type Places, PlaceTree } from "./place-tree.ts";
import { stratifiedSampler } from "./sampler.ts";

export interface Rotation {
  /** The units of each stratum, and how many of them the new sample has. */
  members: readonly Int32Array[];
  sampleSizes: ArrayLike<number>;
  /** For each unit of the last sample, the round in which it came in, from 1. For any other unit, 0. */
  since: Int32Array;
  /** The round to draw, from 2. */
  round: number;
  /** The share of the last sample to keep. */
  keep: number;
  /** With these, leavers and newcomers are spread over the ground by the local pivotal method. */
  places?: Places;
}

/**
 * How many of a stratum's `last` units stay. Rounding is carried from round to round, so that a small stratum rotates
 * too: 0.8 of 2 units keeps 2, 1, 2, 1, 2. More stay where the stratum has too few others to refill from.
 */
function keptCount({ keep, round }: Rotation, last: number, next: number, size: number): number {
  const wanted = Math.round(keep * last * (round - 1)) - Math.round(keep * last * (round - 2));
  return Math.min(last, next, Math.max(wanted, next - (size - last)));
}

/**
 * Keeps the newest units of each stratum, with ties broken at random, and refills from outside the last sample.
 * If that was a simple random sample, so is this one. The units are ascending.
 */
export function rotate(rotation: Rotation, random: Random): Int32Array {
  const { members, sampleSizes, since, places } = rotation;
  const choose = (units: Int32Array, count: number): Int32Array => {
    if (count === 0) return new Int32Array(0);
    return places
      ? balancedSampler([new PlaceTree(places, units)], [count], random)()
      : stratifiedSampler([units], [count], random)();
  };
  const drawn = members.flatMap((units, h) => {
    const last = units.filter((unit) => since[unit] > 0).sort((a, b) => since[b] - since[a] || a - b);
    const kept = keptCount(rotation, last.length, sampleSizes[h], units.length);
    const oldestKept = kept ? since[last[kept - 1]] : Infinity;
    const sure = last.filter((unit) => since[unit] > oldestKept);
    const tied = last.filter((unit) => since[unit] === oldestKept);
    const outside = units.filter((unit) => since[unit] === 0);
    return [...sure, ...choose(tied, kept - sure.length), ...choose(outside, sampleSizes[h] - kept)];
  });
  return Int32Array.from(drawn).sort();
}
