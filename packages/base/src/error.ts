import type { Warning } from "./result.ts";

/** `usage`: the options are wrong. `input`: the data are. `limit`: the job is too large. */
export type ErrorCode = "usage" | "input" | "limit" | "cancelled";

/** Where a fault lies. The message says the same in words. */
export interface ErrorPlace {
  /** The option, by its library name, such as `frameSize`. */
  option?: string;
  file?: string;
  /** The line of a text file, the row of a sheet, or the position of a record or feature, from 1. */
  row?: number;
  column?: string;
  value?: string;
}

/** A fault that the caller can mend. The message gives the place, the value found and the remedy. */
export class AreaframeError extends Error {
  override readonly name = "AreaframeError";
  readonly code: ErrorCode;
  readonly place: ErrorPlace;
  /** What the job warned of before it failed, if anything. */
  declare readonly warnings?: Warning[];
  /** The areas that the message quotes. */
  declare readonly areas?: readonly string[];

  constructor(code: ErrorCode, message: string, place: ErrorPlace = {}) {
    super(message);
    this.code = code;
    this.place = place;
  }
}

/** A fault in a file, or in one of its rows. */
export function inputError(file: string, message: string, row?: number): AreaframeError {
  return new AreaframeError("input", message, row === undefined ? { file } : { file, row });
}

/** Says which areas an error quotes, so that `--area-name` can put their names beside them. */
export function aboutAreas(areas: readonly string[], error: AreaframeError): AreaframeError {
  return Object.assign(error, { areas });
}

/** Gives an error the warnings that came before it, which may name its cause. */
export function withWarnings<Thrown>(error: Thrown, warnings: Warning[] = []): Thrown {
  return error instanceof Error && warnings.length ? Object.assign(error, { warnings }) : error;
}

export function warningsBefore(error: unknown): Warning[] {
  return (error as { warnings?: Warning[] } | undefined)?.warnings ?? [];
}

/** An error as plain data, to cross a thread or a queue. It has a `code` if it was an AreaframeError. */
export interface PackedError {
  message: string;
  code?: ErrorCode;
  place?: ErrorPlace;
  stack?: string;
  warnings?: Warning[];
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { message: String(error) };
  const warnings = warningsBefore(error);
  return {
    message: error.message,
    ...(error instanceof AreaframeError ? { code: error.code, place: error.place } : { stack: error.stack }),
    ...(warnings.length > 0 && { warnings }),
  };
}

export function unpackError({ message, code, place, stack, warnings }: PackedError): Error {
  const error = code
    ? new AreaframeError(code, message, place)
    : Object.assign(new Error(message), { stack });
  return withWarnings(error, warnings);
}

export function cancelledError(): AreaframeError {
  return new AreaframeError("cancelled", "The job was cancelled.");
}
