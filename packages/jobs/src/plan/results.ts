export type PlanRow = {
  /** `null` in a frame without strata. */
  stratum: string | null;
  /** Its units, how many of them to sample, and what those cost together. */
  size: number;
  n: number;
  cost: number;
};

export interface PlanDetails {
  /** By item, as fractions. There are no targets where only a budget was given. */
  expectedCv: Record<string, number>;
  targetCv: Record<string, number> | null;
  /** The items whose targets set the plan. */
  binding: string[];
  n: number;
  cost: number;
  /** The command that draws this sample. */
  command: string;
}
