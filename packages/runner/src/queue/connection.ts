import { isIP } from "node:net";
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
      // Hosted servers share an address, and are told apart by the name that the client asks for.
      tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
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
  if (message === "Command timed out") return "it has stopped answering";
  // Redis repeats the arguments of a command that it does not know, and one may be the password.
  return printable((message || String(code)).replace(/, with args.*|\.$/s, ""));
}

/** Whether the server will refuse a command however often it is sent. */
export function isForbidden(error: unknown): boolean {
  return /NOPERM|no permissions|ACL failure|user executing the script|unknown command/i.test(
    (error as Error).message,
  );
}

export function forbiddenError({ shown }: Pick<QueueAddress, "shown">, error: unknown): AreaframeError {
  const message = `Redis at ${shown} refuses what the queue needs: ${reasonOf(error)}. Give its user "~areaframe:* +@all -@dangerous", or more.`;
  return new AreaframeError("usage", message, { option: "queue" });
}

/** BullMQ asks INFO for the server's version, which many users may not. It then does without the newer commands. */
export async function versionCheck(redis: Redis): Promise<{ skipVersionCheck: boolean }> {
  return {
    skipVersionCheck: await redis.info("server").then(
      () => false,
      () => true,
    ),
  };
}

/**
 * Connects, or fails within seconds. With `secondsToAnswer`, a command that takes longer fails, and so does a lost
 * connection. Without it, the connection lasts: it is made again whenever it is lost.
 */
export async function connect({ shown, options }: QueueAddress, secondsToAnswer?: number): Promise<Redis> {
  const lasting = secondsToAnswer === undefined;
  const { Redis } = await import("ioredis");
  let hasConnected = false;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    commandTimeout: lasting ? undefined : 1000 * secondsToAnswer,
    // That check needs INFO too.
    enableReadyCheck: false,
    disconnectTimeout: 100,
    retryStrategy: () => (lasting && hasConnected ? 1000 : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, secondsToConnect * 1000, new Error(`no answer in ${secondsToConnect} s`));
      redis
        .on("error", reject)
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
    hasConnected = true;
    return redis;
  } catch (error) {
    redis.disconnect();
    if (isForbidden(error)) throw forbiddenError({ shown }, error);
    const message = `Cannot reach Redis at ${shown}: ${reasonOf(error)}. Check the address, and that the server is running.`;
    throw new AreaframeError("usage", message, { option: "queue" });
  } finally {
    clearTimeout(timer);
  }
}
