/** Which areas of a table are published only together, so that none can be had by subtraction. */
import { groupBy } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";

/** An area's figure, or that of several together. */
export interface Amount {
  estimate: number;
  n: number;
  /** The sum of its sampled segments' reports, and how many of those have the crop. */
  reported: number;
  reporting: number;
}

export interface Candidate extends Amount {
  area: string;
  district: string | null;
  /** An area with no land is known to have none of the crop, so it hides no other. */
  hasLand: boolean;
  fails: boolean;
}

/** A pool with no district takes from any. Those districts then have no rows, which would give their parts away. */
export interface Pool {
  district: string | null;
  areas: string[];
}

/** Whether a figure is just the reports of one or two segments, as in an area that was surveyed whole; or of none. */
export function showsReports({ estimate, reported, reporting }: Amount): boolean {
  return reporting < 3 && !(Math.abs(estimate - reported) > 1e-6 * reported);
}

function together(members: readonly Candidate[]): Amount {
  const total = (key: keyof Amount): number => sum(members.map((member) => member[key]));
  return {
    estimate: total("estimate"),
    n: total("n"),
    reported: total("reported"),
    reporting: total("reporting"),
  };
}

const bySize = (a: Amount, b: Amount): number => a.estimate - b.estimate;

/**
 * Pools the areas that fail, district by district. A pool needs two areas and `leastN` segments, and takes its district's
 * smallest other areas until it has them. Where that cannot be done, it joins those of other districts.
 * Each of `earlier` stays within one pool. Undefined if even the whole region makes no pool.
 */
export function poolAreas(
  candidates: readonly Candidate[],
  leastN: number,
  earlier: readonly Pool[] = [],
): Pool[] | undefined {
  const districtOf = new Map(candidates.map(({ area, district }) => [area, district]));
  const open = new Set<string | null | undefined>([null]);
  for (const pool of earlier) {
    const districts = new Set(pool.areas.map((area) => districtOf.get(area)));
    if (pool.district === null || districts.size > 1) for (const district of districts) open.add(district);
  }
  const pooledBefore = new Set(earlier.flatMap(({ areas }) => areas));
  const isHidden = ({ area, fails }: Candidate): boolean => fails || pooledBefore.has(area);
  const protects = (members: Candidate[]): boolean =>
    members.filter(({ hasLand }) => hasLand).length > 1 &&
    together(members).n >= leastN &&
    !showsReports(together(members));
  const spare = (among: readonly Candidate[]): Candidate[][] =>
    among
      .filter((own) => !isHidden(own))
      .sort(bySize)
      .map((own) => [own]);
  const grown = (start: Candidate[], additions: Candidate[][]): Candidate[] | undefined => {
    const members = start.slice();
    for (const more of additions) {
      if (protects(members)) break;
      members.push(...more.filter((own) => !members.includes(own)));
    }
    return protects(members) ? members : undefined;
  };

  const inDistricts: Candidate[][] = [];
  for (const [district, own] of groupBy(candidates, (candidate) => candidate.district)) {
    if (open.has(district) || !own.some(isHidden)) continue;
    const members = grown(own.filter(isHidden), spare(own));
    if (members) inDistricts.push(members);
    else open.add(district);
  }
  const inOpen = candidates.filter(({ district }) => open.has(district));
  const smallestFirst = inDistricts.toSorted((a, b) => bySize(together(a), together(b)));
  const wide = inOpen.some(isHidden)
    ? grown(inOpen.filter(isHidden), [...spare(inOpen), ...smallestFirst, ...spare(candidates)])
    : [];
  if (!wide) return undefined;
  const poolOf = (members: Candidate[], district: string | null): Pool => {
    const own = new Set(members);
    return { district, areas: candidates.filter((one) => own.has(one)).map(({ area }) => area) };
  };
  return [
    ...inDistricts
      .filter(([first]) => !wide.includes(first))
      .map((members) => poolOf(members, members[0].district)),
    ...(wide.length ? [poolOf(wide, null)] : []),
  ];
}
