/** The parts of `details` that views draw. Each is there only for the jobs that have it. */
import type { AreaAverage, Outline, Result } from "@areaframe/base";

export interface Scatter {
  auxiliary: string;
  points: { x: number; y: number; outlier: boolean }[];
  n: number;
  line: { intercept: number; slope: number } | null;
}

export interface GridUnit {
  row: number | null;
  col: number | null;
  value: number | null;
  initial: boolean;
  network: string | null;
  edge: boolean;
}

export interface Accuracy {
  estimate: number | null;
  se: number | null;
  flags: string[];
}

export interface ShownDetails {
  unit?: string;
  outlines?: Outline[];
  variables?: { variable: string; rSquared: number | null; scatter: Scatter }[];
  strata?: { stratum: string | null; size: number; n: number | null; weight?: number | null; psu?: string }[];
  averages?: AreaAverage[];
  baseline?: string;
  targetCv?: number | null;
  grid?: { rows: number; cols: number } | null;
  units?: GridUnit[];
  networks?: {
    network: string;
    size: number;
    total: number;
    initialUnits: number;
    probability: number | null;
  }[];
  regionArea?: number;
  excludedAreas?: { class: string; area: number }[];
  errorMatrix?: { classes: string[]; counts: number[][] };
  classAccuracy?: { class: string; usersAccuracy: Accuracy; producersAccuracy: Accuracy }[];
  accuracyFlags?: Record<string, string>;
}

export function detailsOf(result: Result): ShownDetails {
  return result.details as ShownDetails;
}
