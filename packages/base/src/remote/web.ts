/** Files at addresses, as sources. */
import { addressBeside, parseAddress, shownAddress } from "../address.ts";
import { AreaframeError } from "../error.ts";
import { fileNameOf, memorySource, type RemoteReference, type Source } from "../source.ts";
import { printable } from "../text.ts";
import { lasting, NotYet } from "../waiting.ts";
import { Unavailable } from "./faults.ts";
import type { FetchLimits, Network } from "./network.ts";
import { IdlePieces, Pieces } from "./pieces.ts";
import { type Fetched, Requests, type Route, type Wanted } from "./requests.ts";

export interface WebSettings {
  limits?: FetchLimits;
  signal?: AbortSignal;
  /** Is told how much has come of a file that is fetched whole. */
  onBytes?(name: string, done: number, total: number): void;
}

/** Opening fetches the first bytes of a file that is read in parts, all of any other, or just enough to know its version. */
const firstBytes = { parts: 2 ** 16, whole: Infinity, version: 1 };
export type Extent = keyof typeof firstBytes;

type Opened = { source: Source; isPage: boolean } | { error: unknown };

function urlOf(address: string): URL {
  const url = parseAddress(address);
  if (url) return url;
  const file = printable(shownAddress(address));
  const message = `${file} is not a well-formed address. In a password, write /, ? and # as %2F, %3F and %23.`;
  throw new AreaframeError("usage", message, { file });
}

/** The remote files of one job, on one thread. Each is opened once, so the job sees one version of it. */
export class Web {
  private readonly network: Network;
  private readonly settings: WebSettings;
  private readonly requests: Requests;
  private readonly idle: IdlePieces;
  private readonly openings = new Map<string, { ready: Promise<void>; opened?: Opened }>();
  private readonly sources = new Map<string, Source>();
  private readonly withHiddenSidecars = new Set<string>();
  private readonly underWay = new Set<AbortController>();

  constructor(network: Network, settings: WebSettings = {}) {
    this.network = network;
    this.settings = settings;
    this.idle = new IdlePieces(network.free);
    this.requests = new Requests(network, settings.limits ?? {});
  }

  /** Starts to open a file. Any failure is kept for whoever then asks for it. */
  prefetch(address: string, extent: Extent): Promise<void> {
    return this.opening(address, extent).ready;
  }

  /** Throws `NotYet` until the file has been opened. */
  open(address: string, extent: Extent): Source {
    const opened = this.outcome(address, extent);
    if ("error" in opened) throw opened.error;
    this.network.onOpen?.(address, opened.source.reference as RemoteReference);
    return opened.source;
  }

  /** As `open`, for a file that need not be there. Some servers answer for any missing file with a page. */
  find(address: string, extent: Extent, onRefused?: () => void): Source | undefined {
    const opened = this.outcome(address, extent);
    const isAbsent = "error" in opened ? opened.error instanceof Unavailable : opened.isPage;
    if (!isAbsent) return this.open(address, extent);
    if ("error" in opened && this.hides(address, opened.error as Unavailable)) onRefused?.();
    this.network.onOpen?.(address, undefined);
    return undefined;
  }

  /** A file that was opened before, perhaps on another machine. It fails when read if the file is no longer that one. */
  reopen(reference: RemoteReference): Source {
    const url = urlOf(reference.address);
    const route = { url, target: reference.isRedirected ? undefined : url };
    return this.sources.get(reference.address) ?? this.sourceOf(reference, route, "parts");
  }

  /** Whether a file that was looked for beside this one may exist, but could not be had. */
  hasHiddenSidecars({ reference }: Source): boolean {
    return "address" in reference && this.withHiddenSidecars.has(reference.address);
  }

  /** Ends the requests that are under way. */
  readonly stop = (): void => {
    for (const request of this.underWay) request.abort();
  };

  /** S3 answers 403 for a missing file too, so that hides one only where a signature may not cover it. */
  private hides(address: string, { isRefused, code }: Unavailable): boolean {
    return isRefused && (code === "usage" || urlOf(address).search !== "");
  }

  private outcome(address: string, extent: Extent): Opened {
    const { ready, opened } = this.opening(address, extent);
    if (opened) return opened;
    throw new NotYet(shownAddress(address), () => lasting(ready));
  }

  private opening(address: string, extent: Extent): { ready: Promise<void>; opened?: Opened } {
    const url = urlOf(address);
    const known = this.openings.get(url.href);
    if (known) return known;
    const name = shownAddress(address).replace(/#.*/s, "");
    const settle = (opened: Opened): void => void this.openings.set(url.href, { ready, opened });
    const ready = this.fetchFirst(name, url, extent).then(settle, (error) => settle({ error }));
    this.openings.set(url.href, { ready });
    return { ready };
  }

  private async fetchFirst(name: string, url: URL, extent: Extent): Promise<Opened> {
    const route: Route = { url };
    const onBytes = (done: number, total: number): void =>
      this.settings.onBytes?.(fileNameOf(name), done, total);
    const wanted = { name, route, offset: 0, length: firstBytes[extent], onBytes };
    const { bytes, isPage, ...found } = await this.get(wanted);
    const reference: RemoteReference = {
      name,
      address: url.href,
      ...found,
      ...(bytes.length === found.size ? { bytes } : { isRedirected: route.target !== url }),
    };
    return { source: this.sourceOf(reference, route, extent, bytes), isPage };
  }

  private sourceOf(reference: RemoteReference, route: Route, extent: Extent, head?: Uint8Array): Source {
    const { name, size, address, bytes } = reference;
    const fetchRange = async (range: { offset: number; length: number }, signal: AbortSignal) =>
      (await this.get({ name, route, known: reference, ...range }, signal)).bytes;
    const pieces = bytes ? undefined : new Pieces(reference, fetchRange, this.idle, head);
    const source: Source = {
      name,
      size,
      reference,
      read: pieces?.read ?? memorySource({ name, bytes: bytes as Uint8Array }).read,
      hold: pieces?.hold,
      sibling: (fileName) =>
        this.find(addressBeside(address, fileName), extent, () => this.withHiddenSidecars.add(address)),
    };
    this.sources.set(address, source);
    return source;
  }

  private async get(wanted: Omit<Wanted, "signal">, unwanted?: AbortSignal): Promise<Fetched> {
    const { signal } = this.settings;
    const request = new AbortController();
    if (signal?.aborted) request.abort();
    unwanted?.addEventListener("abort", () => request.abort());
    signal?.addEventListener("abort", this.stop);
    this.underWay.add(request);
    try {
      return await this.requests.get({ ...wanted, signal: request.signal });
    } finally {
      this.underWay.delete(request);
      if (this.underWay.size === 0) signal?.removeEventListener("abort", this.stop);
    }
  }
}
