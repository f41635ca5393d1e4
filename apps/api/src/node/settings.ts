import {
  apiSettings,
  list,
  readSettings,
  type Setting,
  type ValuesOf,
  variableOf,
  wholeNumber,
} from "../settings.ts";

export { variableOf } from "../settings.ts";

const host: Setting<string> = {
  description: "the address to listen on; 0.0.0.0 lets other machines in",
  placeholder: "ADDRESS",
  default: "127.0.0.1",
  parse: (value) => (/^[\w.:-]+$/.test(value) ? { value } : { remedy: "Give an IP address or a host name." }),
};

const threads: Setting<number | undefined> = {
  ...wholeNumber("the jobs to run at once (default: one a core)", 1, 1, 256),
  default: undefined,
};

/** The settings of `areaframe serve`: those of the API, and those that only a server of one's own needs. */
export const serveSettings = {
  port: wholeNumber("the port to listen on; 0 takes a free one", 8787, 0, 65_535),
  host,
  allowedHosts: list(
    "NAMES",
    "the host names that requests may be addressed to, besides localhost",
    /^([\w.-]+|\[[\da-f:]+\])$/,
    "Give host names such as maps.example.org, with no port, between commas.",
  ),
  threads,
  ...apiSettings,
  maxWaiting: wholeNumber("the jobs that may wait for a thread", 32, 0),
  maxSeconds: wholeNumber("the seconds that a job may take, waiting included", 60, 1, 86_400),
};

/** The defaults of a server that only its own machine's user can call: room for a real map. */
export const localDefaults: Partial<ValuesOf<typeof serveSettings>> = {
  maxBodyBytes: 500_000_000,
  maxUnpackedBytes: 500_000_000,
  maxRows: 2_000_000,
  maxPixels: 100_000_000_000,
  maxWork: 10_000_000_000,
  maxFetchedBytes: 100_000_000_000,
  maxFetches: 1_000_000,
  maxResultBytes: 250_000_000,
  maxSeconds: 3600,
};

export type ServeSettings = ValuesOf<typeof serveSettings> & {
  /** Whether the defaults are the local ones. */
  isLocal: boolean;
  /** What the large bodies in hand may come to. */
  maxBytesInHand: number;
};

export function isLoopback(host: string): boolean {
  return /^(localhost|(::ffff:)?127(\.\d+){3}|::1|\[::1\])$/.test(host);
}

/** Each setting from its flag, or else its variable, or else the default for those who can reach the server. */
export function readServeSettings(
  variables: Record<string, unknown>,
  flags: Record<string, unknown>,
): ServeSettings {
  const usual = readSettings(serveSettings, variables, flags);
  // A public name means that a proxy lets others in, and an origin that someone else's page may call.
  const isLocal = isLoopback(usual.host) && !usual.allowedHosts.length && !usual.corsOrigins.length;
  const isUnset = (name: string): boolean => (flags[name] ?? variables[variableOf(name)]) === undefined;
  const raised = Object.fromEntries(
    Object.entries(localDefaults).filter(([name]) => isLocal && isUnset(name)),
  );
  return { ...usual, ...raised, isLocal, maxBytesInHand: (raised.maxBodyBytes as number) ?? Infinity };
}
