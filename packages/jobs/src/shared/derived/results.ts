/** How much went from one class to another between two dates, or stayed in one. */
export type Transition = {
  area: string | null;
  since: string;
  date: string;
  from: string;
  to: string;
  estimate: number | null;
  se: number | null;
  lower: number | null;
  upper: number | null;
};

export type DerivedDetails = {
  /** With `--derive`: the variables that are derived figures. */
  derived?: { variable: string; expression: string }[];
  /** With `--dates` of labels: each pair that the sample found, first in the region and then in each area. */
  transitions?: Transition[];
};
