/** One job's requests: their redirects, further tries and limits. */
import pLimit, { type LimitFunction } from "p-limit";
import { parseAddress, shownAddress } from "../address.ts";
import { AreaframeError, cancelledError } from "../error.ts";
import { countOf, printable } from "../text.ts";
import { isAllowed } from "./allow-list.ts";
import { connectionFault, Setback, Unavailable, unreadable } from "./faults.ts";
import type { FetchLimits, Network, Reply } from "./network.ts";
import { type Asked, checkReply, type Version, versionOf } from "./replies.ts";

/** A file's address, and where that was last seen to lead. */
export interface Route {
  url: URL;
  target?: URL;
}

export interface Wanted extends Asked {
  route: Route;
  signal: AbortSignal;
  onBytes?(done: number, total: number): void;
}

export interface Fetched extends Version {
  bytes: Uint8Array;
  size: number;
  isPage: boolean;
}

const tries = 5;
const mostRedirects = 8;
const longestWait = 60_000;
const usualMilliseconds = { silence: 30_000, retry: 250 };
/** As for a pipe, which is also held in memory. */
const largestWhole = 500_000_000;

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal.addEventListener("abort", wake);
  });
}

function loginOf({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return { Authorization: `Basic ${btoa(bytes)}` };
}

/** The password goes only to the server that it was given for, and the ETag only to the one that gave it. */
function headersFor(url: URL, { route, offset, length, known }: Wanted): Record<string, string> {
  const etag = url === route.target ? known?.etag : undefined;
  return {
    Range: `bytes=${offset}-${length === Infinity ? "" : offset + length - 1}`,
    "Accept-Encoding": "identity",
    "User-Agent": "areaframe",
    ...loginOf(url),
    ...(url.origin === route.url.origin && loginOf(route.url)),
    // A weak tag never matches.
    ...(etag && !etag.startsWith("W/") && { "If-Match": etag }),
  };
}

function redirected(name: string, from: URL, location = ""): URL {
  const to = URL.canParse(location, from.href) && location && parseAddress(new URL(location, from).href);
  if (!to) throw unreadable(name, "the server redirects it to no http(s) address", "Check the address.");
  if (from.protocol === "https:" && to.protocol !== "https:")
    throw unreadable(
      name,
      "the server redirects it from https to http",
      "Give an address that stays secure.",
    );
  return to;
}

export class Requests {
  private readonly network: Network;
  private readonly limits: FetchLimits;
  private readonly inLane: LimitFunction;
  private readonly spent = { fetches: 0, fetchedBytes: 0, wholeBytes: 0 };

  constructor(network: Network, limits: FetchLimits) {
    this.network = network;
    this.limits = limits;
    this.inLane = pLimit(network.lanes ?? 8);
  }

  /** The bytes that are wanted. The first reply of a file may bring all of it instead. */
  get(wanted: Wanted): Promise<Fetched> {
    const { name, signal } = wanted;
    const { retry } = this.network.milliseconds ?? usualMilliseconds;
    // A request keeps its lane while it waits, so that a server in trouble gets fewer.
    return this.inLane(async () => {
      for (let tried = 1; ; tried++) {
        if (signal.aborted) throw cancelledError();
        try {
          return await this.tryOnce(wanted);
        } catch (error) {
          if (signal.aborted) throw cancelledError();
          if (!(error instanceof Setback)) throw error;
          if (error.wait > longestWait) {
            const wait = countOf(Math.ceil(error.wait / 1000), "second");
            throw unreadable(name, `${error.message}, and asks for a wait of ${wait}`, "Run the job later.");
          }
          if (tried === tries) {
            const remedy = "Check the address and the network, and run the job again.";
            throw unreadable(name, `${error.message}, at the last of ${tries} tries`, remedy);
          }
          await sleep(Math.max(error.wait, retry * 2 ** (tried - 1) * (0.5 + Math.random())), signal);
        }
      }
    });
  }

  private async tryOnce(wanted: Wanted): Promise<Fetched> {
    const { name, route } = wanted;
    let url = route.target ?? route.url;
    let mayHaveExpired = url !== route.url;
    for (let redirects = 0; redirects <= mostRedirects; redirects++) {
      const from = url;
      const answer = await this.exchange(from, wanted, (reply, body) => {
        if ([301, 302, 303, 307, 308].includes(reply.status))
          return redirected(name, from, reply.header("location"));
        if (!mayHaveExpired || ![400, 401, 403, 404, 410].includes(reply.status))
          return this.receive(reply, body, wanted);
        mayHaveExpired = false;
        return route.url;
      });
      if (answer instanceof URL) url = answer;
      else {
        route.target = url;
        return answer;
      }
    }
    throw unreadable(name, `it is redirected more than ${mostRedirects} times`, "Check the address.");
  }

  /** Sends one request, and ends it when the server falls silent or `use` is done with the reply. */
  private async exchange(
    url: URL,
    wanted: Wanted,
    use: (reply: Reply, body: AsyncIterable<Uint8Array>) => URL | Promise<Fetched>,
  ): Promise<URL | Fetched> {
    const { name, signal } = wanted;
    this.checkAllowed(url, wanted);
    this.spend("fetches", 1, name);
    const { silence } = this.network.milliseconds ?? usualMilliseconds;
    const ending = new AbortController();
    const end = (): void => ending.abort();
    const failure = (error: unknown): Error => {
      if (ending.signal.aborted) return new Setback(`the server was silent for ${silence / 1000} s`);
      return error instanceof AreaframeError ? error : connectionFault(name, error);
    };
    let timer = setTimeout(end, silence);
    async function* watched({ body }: Reply): AsyncGenerator<Uint8Array> {
      try {
        for await (const chunk of body) {
          clearTimeout(timer);
          timer = setTimeout(end, silence);
          yield chunk;
        }
      } catch (error) {
        throw failure(error);
      }
    }
    signal.addEventListener("abort", end);
    try {
      const bare = Object.assign(new URL(url), { username: "", password: "" });
      const reply = await this.network.send(bare, headersFor(url, wanted), ending.signal).catch((error) => {
        throw failure(error);
      });
      return await use(reply, watched(reply));
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      end();
    }
  }

  private async receive(reply: Reply, body: AsyncIterable<Uint8Array>, wanted: Wanted): Promise<Fetched> {
    const { name } = wanted;
    const { length, size } = checkReply(reply, wanted);
    const isWhole = reply.status === 200 || wanted.length === Infinity;
    const admit = (more: number, total: number): void => {
      if (isWhole) this.checkWhole(total, wanted);
      this.spend("fetchedBytes", more, name);
    };
    admit(length ?? 0, length ?? 0);
    let bytes = new Uint8Array(length ?? 0);
    let filled = 0;
    for await (const chunk of length === 0 ? [] : body) {
      const end = filled + chunk.length;
      if (length === undefined) admit(chunk.length, end);
      else if (end > length) throw new Setback(`the server sent more than the ${length} bytes that it named`);
      if (end > bytes.length) {
        const earlier = bytes;
        bytes = new Uint8Array(2 * end);
        bytes.set(earlier);
      }
      bytes.set(chunk, filled);
      filled = end;
      if (isWhole) wanted.onBytes?.(filled, length ?? filled);
    }
    if (filled < (length ?? 0)) throw new Setback(`the server sent only ${filled} of ${length} bytes`);
    if (isWhole) {
      this.checkWhole(filled, wanted);
      this.spent.wholeBytes += filled;
    }
    return {
      ...versionOf(reply),
      bytes: filled < bytes.length ? bytes.slice(0, filled) : bytes,
      size: size ?? filled,
      isPage: /^text\/html/i.test(reply.header("content-type") ?? ""),
    };
  }

  private checkAllowed(url: URL, { name, route }: Wanted): void {
    const { allowed } = this.network;
    if (!allowed || isAllowed(url, allowed)) return;
    const what = url === route.url ? name : `${name} leads to ${printable(shownAddress(url.href))}, which`;
    const message = `${what} is not under an address that is allowed here. Give the file itself, or have the address added with --allow-url.`;
    throw new Unavailable(new AreaframeError("usage", message, { file: name }), true);
  }

  private checkWhole(bytes: number, { name, length }: Wanted): void {
    const most = Math.min(largestWhole, (this.limits.wholeBytes ?? Infinity) - this.spent.wholeBytes);
    if (bytes <= most) return;
    const why = length === Infinity ? "" : ", as its server does not send parts";
    const message = `${name} must be fetched whole${why}, and has more than the ${countOf(most, "byte")} that there is room for. Download it, and give the file.`;
    throw new AreaframeError("limit", message, { file: name });
  }

  private spend(kind: "fetches" | "fetchedBytes", amount: number, file: string): void {
    const most = this.limits[kind] ?? Infinity;
    this.spent[kind] += amount;
    if (this.spent[kind] <= most) return;
    const message = `Reading ${file} takes this job past the limit here of ${countOf(most, kind === "fetches" ? "request" : "fetched byte")}. Give fewer zones or points, or use the command line.`;
    throw new AreaframeError("limit", message, { file });
  }
}
