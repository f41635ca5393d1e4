import { withoutSecrets } from "../address.ts";
import { AreaframeError } from "../error.ts";
import { printable } from "../text.ts";

export function unreadable(file: string, cause: string, remedy: string): AreaframeError {
  return new AreaframeError("input", `Cannot read ${file}: ${cause}. ${remedy}`, { file });
}

export function changed(file: string): AreaframeError {
  return new AreaframeError("input", `${file} changed while it was being read. Run the job again.`, { file });
}

/** The file is not there, or may not be had. That is an error, unless it was only looked for beside another. */
export class Unavailable extends AreaframeError {
  /** Whether it may exist all the same. */
  readonly isRefused: boolean;

  constructor({ code, message, place }: AreaframeError, isRefused: boolean) {
    super(code, message, place);
    this.isRefused = isRefused;
  }
}

/** A failure that another try may not meet. */
export class Setback extends Error {
  /** As the server asked, in milliseconds. */
  readonly wait: number;

  constructor(cause: string, wait = 0) {
    super(cause);
    this.wait = wait;
  }
}

export function statusFault(file: string, status: number, retryAfter?: string): Error {
  const cause = `the server answered ${status}`;
  if ([408, 429, 500, 502, 503, 504].includes(status)) {
    const wait = /^\d+$/.test(retryAfter ?? "")
      ? 1000 * Number(retryAfter)
      : Date.parse(retryAfter ?? "") - Date.now();
    return new Setback(cause, wait || 0);
  }
  if (status === 404 || status === 410)
    return new Unavailable(unreadable(file, `${cause}, as it has no such file`, "Check the address."), false);
  if (status === 407)
    return unreadable(file, "the proxy answered 407", "Give its user and password in the proxy's variable.");
  if (status < 400 || status >= 500) return unreadable(file, cause, "Check the address.");
  const remedy = "Check the address, and any password or signature, which may have expired.";
  return new Unavailable(unreadable(file, `${cause}, and refused it`, remedy), true);
}

const causes: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was cut",
  ETIMEDOUT: "the connection timed out",
  ENOTFOUND: "the name of its server was not found",
  EAI_AGAIN: "the name of its server was not found",
};

/** What a failure of the connection itself amounts to. */
export function connectionFault(file: string, error: unknown): Error {
  const { cause = error } = error as Error;
  const { code = "", message = "" } = cause as { code?: string; message?: string };
  const said = causes[code] ?? printable(withoutSecrets(message || code)).replace(/\.$/, "");
  if (!/CERT|SIGNATURE/.test(code)) return new Setback(said);
  const remedy = "If your network signs with its own certificate, name that file in NODE_EXTRA_CA_CERTS.";
  return unreadable(file, `its certificate was not accepted (${said})`, remedy);
}
