/** Every input, and each figure that differs. */
export interface VerifyRow {
  kind: "input" | "figure";
  name: string;
  /** "new" is a file that was read only now, such as a sidecar. */
  status: "same" | "differs" | "missing" | "new";
  saved: string | null;
  /** For an address that is missing, why it could not be read. */
  now: string | null;
}

export interface VerifyDetails {
  /** Whether the job ran again, with every recorded input and every figure the same. */
  verified: boolean;
  /** The job of the result, and the version that saved it. */
  of: { job: string; version: string };
  figuresCompared: number;
  figuresDiffering: number;
}
