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

  constructor(code: ErrorCode, message: string, place: ErrorPlace = {}) {
    super(message);
    this.code = code;
    this.place = place;
  }
}

/** An error as plain data, to cross a thread or a queue. It has a `code` if it was an AreaframeError. */
export interface PackedError {
  message: string;
  code?: ErrorCode;
  place?: ErrorPlace;
  stack?: string;
}

export function packError(error: unknown): PackedError {
  if (error instanceof AreaframeError)
    return { message: error.message, code: error.code, place: error.place };
  return error instanceof Error ? { message: error.message, stack: error.stack } : { message: String(error) };
}

export function unpackError({ message, code, place, stack }: PackedError): Error {
  return code ? new AreaframeError(code, message, place) : Object.assign(new Error(message), { stack });
}

export function cancelledError(): AreaframeError {
  return new AreaframeError("cancelled", "The job was cancelled.");
}
