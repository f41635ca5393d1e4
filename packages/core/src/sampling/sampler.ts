import type { Random } from "../statistics/index.ts";

/** The units of each stratum, ascending, from each unit's stratum. */
export function membersOf(strata: ArrayLike<number>, stratumCount: number): Int32Array[] {
  const left = new Int32Array(stratumCount);
  for (let unit = 0; unit < strata.length; unit++) left[strata[unit]]++;
  const members = Array.from(left, (size) => new Int32Array(size));
  for (let unit = strata.length - 1; unit >= 0; unit--) members[strata[unit]][--left[strata[unit]]] = unit;
  return members;
}

/**
 * Returns a function that draws a new stratified simple random sample at each call, in time proportional to the
 * sample. It gives the units stratum by stratum, `sampleSizes[h]` of `members[h]`, in an array that it reuses.
 * It keeps a shuffled copy of the members, so make one in each `Experiment.start`.
 */
export function stratifiedSampler(
  members: readonly Int32Array[],
  sampleSizes: ArrayLike<number>,
  random: Random,
): () => Int32Array {
  const pools = members.map((units) => units.slice());
  const sample = new Int32Array(pools.reduce((total, _, stratum) => total + sampleSizes[stratum], 0));
  return () => {
    let at = 0;
    for (let stratum = 0; stratum < pools.length; stratum++) {
      const pool = pools[stratum];
      const count = sampleSizes[stratum];
      if (count < pool.length) random.shuffleFront(pool, count);
      for (let i = 0; i < count; i++) sample[at++] = pool[i];
    }
    return sample;
  };
}

/** Like `stratifiedSampler`, but evenly spaced through each stratum's members, from a random start in each. */
export function systematicSampler(
  members: readonly Int32Array[],
  sampleSizes: ArrayLike<number>,
  random: Random,
): () => Int32Array {
  const sample = new Int32Array(members.reduce((total, _, stratum) => total + sampleSizes[stratum], 0));
  return () => {
    let at = 0;
    members.forEach((units, stratum) => {
      for (const position of random.systematic(units.length, sampleSizes[stratum]))
        sample[at++] = units[position];
    });
    return sample;
  };
}
