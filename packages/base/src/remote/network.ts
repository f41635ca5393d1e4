import type { RemoteReference } from "../source.ts";

export interface Reply {
  status: number;
  header(name: string): string | undefined;
  body: AsyncIterable<Uint8Array>;
}

/** Sends one GET, and follows no redirect. Once `signal` aborts, it fails or gives up what is left of the body. */
export type Send = (url: URL, headers: Record<string, string>, signal: AbortSignal) => Promise<Reply>;

/** How a host reaches addresses. */
export interface Network {
  send: Send;
  /** The prefixes under which addresses may be asked for; by default all may. */
  allowed?: readonly string[];
  /** The requests in flight at once. */
  lanes?: number;
  /** How long a server may be silent, and about how long the first wait before another try is. */
  milliseconds?: { silence: number; retry: number };
  /** Gives back at once the memory of bytes that will not be read again. They are then empty. */
  free?(bytes: Uint8Array): void;
  /** Is told of each file that is opened, and of each sidecar that is not there. */
  onOpen?(address: string, found: RemoteReference | undefined): void;
}

/** What one job may fetch. */
export interface FetchLimits {
  fetchedBytes?: number;
  /** Requests, with each redirect and each further try. */
  fetches?: number;
  /** Bytes in the files that are held whole, all together. */
  wholeBytes?: number;
}

async function* chunksOf(body: Response["body"]): AsyncGenerator<Uint8Array> {
  const reader = body?.getReader();
  for (let got = await reader?.read(); got && !got.done; got = await reader?.read()) yield got.value;
}

/** For runtimes other than Node. */
export const sendByFetch: Send = async (url, headers, signal) => {
  const response = await fetch(url, { headers, signal, redirect: "manual" });
  return {
    status: response.status,
    header: (name) => response.headers.get(name) ?? undefined,
    body: chunksOf(response.body),
  };
};
