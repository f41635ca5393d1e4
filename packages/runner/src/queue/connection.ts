import { AreaframeError, printable } from "@areaframe/base";
import type { Redis, RedisOptions } from "ioredis";

export interface QueueAddress {
  /** The address as messages give it, with any password hidden. */
  shown: string;
  options: RedisOptions;
}

const secondsToConnect = 4;

/** Reads redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE]. A faulty address may hold a password, so it is never repeated. */
export function parseQueueAddress(text: string): QueueAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isSound = url && /^rediss?:$/.test(url.protocol) && url.hostname && /^(\/\d*)?$/.test(url.pathname);
  const [username, password] = [url?.username, url?.password].map(decoded);
  if (!isSound || url.search || url.hash || username === null || password === null) {
    throw new AreaframeError(
      "usage",
      "--queue must be redis://HOST:PORT, or rediss:// for TLS. Put USER:PASSWORD@ before the host if it is needed, with any symbols percent-encoded.",
      { option: "queue" },
    );
  }
  const host = url.hostname.replace(/^\[|\]$/g, "");
  return {
    shown: `${url.protocol}//${username || password ? "***@" : ""}${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: username || undefined,
      password: password || undefined,
      tls: url.protocol === "rediss:" ? {} : undefined,
    },
  };
}

function decoded(text = ""): string | null {
  try {
    return decodeURIComponent(text);
  } catch {
    return null;
  }
}

export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ECONNREFUSED") return "nothing is listening there";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return "there is no such host";
  if (/^(NOAUTH|WRONGPASS)/.test(message)) return "the user or password is missing or wrong";
  // Redis repeats the arguments of a command that it does not know, and one may be the password.
  return printable((message || String(code)).replace(/, with args.*|\.$/s, ""));
}

/** Connects, or fails within seconds. A `lasting` connection is made again whenever it is lost after that. */
export async function connect({ shown, options }: QueueAddress, lasting: boolean): Promise<Redis> {
  const { Redis } = await import("ioredis");
  let hasConnected = false;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    commandTimeout: lasting ? undefined : 60_000,
    disconnectTimeout: 100,
    retryStrategy: () => (lasting && hasConnected ? 1000 : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, secondsToConnect * 1000, new Error(`no answer in ${secondsToConnect} s`));
      redis.on("error", reject).connect().then(resolve, reject);
    });
    hasConnected = true;
    return redis;
  } catch (error) {
    redis.disconnect();
    const message = `Cannot reach Redis at ${shown}: ${reasonOf(error)}. Check the address, and that the server is running.`;
    throw new AreaframeError("usage", message, { option: "queue" });
  } finally {
    clearTimeout(timer);
  }
}
