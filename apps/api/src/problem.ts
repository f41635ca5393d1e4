/** Failures as problem documents (RFC 9457). */
import { AreaframeError, type ErrorPlace, type Warning } from "@areaframe/base";
import { HTTPException } from "hono/http-exception";

/** Every kind of failure, by the `code` that its document carries. */
export const problemKinds = {
  usage: { status: 400, title: "Bad Request", meaning: "The body or an option is wrong." },
  unauthorized: { status: 401, title: "Unauthorized", meaning: "The bearer token is missing or wrong." },
  forbidden: { status: 403, title: "Forbidden", meaning: "The request's origin or host is not allowed." },
  "not-found": { status: 404, title: "Not Found", meaning: "There is no such route." },
  method: { status: 405, title: "Method Not Allowed", meaning: "A job takes POST." },
  accept: { status: 406, title: "Not Acceptable", meaning: "The result has no such format." },
  "too-large": { status: 413, title: "Content Too Large", meaning: "The body is over the limit." },
  "content-type": {
    status: 415,
    title: "Unsupported Media Type",
    meaning: "The body is neither JSON nor multipart.",
  },
  input: { status: 422, title: "Unprocessable Content", meaning: "The data are wrong." },
  limit: { status: 422, title: "Unprocessable Content", meaning: "The job is over a limit." },
  fault: { status: 500, title: "Internal Server Error", meaning: "The server is at fault." },
  busy: { status: 503, title: "Service Unavailable", meaning: "Too many jobs are waiting." },
  cancelled: { status: 503, title: "Service Unavailable", meaning: "The job was cancelled." },
  timeout: { status: 504, title: "Gateway Timeout", meaning: "The job passed the time limit." },
} as const;

export type ProblemCode = keyof typeof problemKinds;

export interface Problem extends ErrorPlace {
  type: "about:blank";
  title: string;
  status: number;
  detail: string;
  code: ProblemCode;
  /** What the job warned of before it failed. */
  warnings?: Warning[];
}

/** A refusal that has to do with HTTP, rather than with a job. */
export class Refusal extends Error {
  readonly code: ProblemCode;
  readonly headers: Record<string, string>;

  constructor(code: ProblemCode, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.code = code;
    this.headers = headers;
  }
}

/** A message or a place may repeat a user's text, which may be as long as the body. */
function clip(_name: string, value: unknown): unknown {
  return typeof value === "string" && value.length > 2000 ? `${value.slice(0, 2000)}...` : value;
}

export function problem(
  code: ProblemCode,
  detail: string,
  place: ErrorPlace & Pick<Problem, "warnings"> = {},
  headers: Record<string, string> = {},
): Response {
  const { status, title } = problemKinds[code];
  const document: Problem = { type: "about:blank", title, status, detail, code, ...place };
  return new Response(`${JSON.stringify(document, clip)}\n`, {
    status,
    headers: { "Content-Type": "application/problem+json", ...headers },
  });
}

/** The reply to any error. A fault of ours is logged by its stack frames alone: its message may quote data. */
export function problemFor(error: unknown): Response {
  if (error instanceof HTTPException) return error.getResponse();
  if (error instanceof Refusal) return problem(error.code, error.message, {}, error.headers);
  if (error instanceof AreaframeError)
    return problem(error.code, error.message, { ...error.place, warnings: error.warnings });
  const { name = "Error", message = "", stack = "" } = error instanceof Error ? error : {};
  const frames = stack.replace(message, "").match(/^ {4}at .*$/gm) ?? [];
  console.error([`A request failed with a ${name}.`, ...frames].join("\n"));
  return problem("fault", "areaframe failed, through a fault of its own. Please report this.");
}
