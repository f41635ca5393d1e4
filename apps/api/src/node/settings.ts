import { apiSettings, list, type Setting, type ValuesOf, wholeNumber } from "../settings.ts";

export { readSettings, variableOf } from "../settings.ts";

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

export type ServeSettings = ValuesOf<typeof serveSettings>;
