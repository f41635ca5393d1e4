/** Each setting once. `maxRows` is the flag `--max-rows` and the variable `AREAFRAME_MAX_ROWS`. */
import { AreaframeError, flagOf, quote } from "@areaframe/base";
import { parsePrefix } from "@areaframe/base/remote";

export interface Setting<Value> {
  description: string;
  /** Stands for the value in `--help`. */
  placeholder: string;
  default: Value;
  /** Whether its flag may be repeated, as if the values stood between commas. */
  repeats?: boolean;
  /** The value of this text, or what to give in its place. */
  parse(text: string): { value: Value } | { remedy: string };
}

export type ValuesOf<Table> = {
  [Name in keyof Table]: Table[Name] extends Setting<infer Value> ? Value : never;
};

export function wholeNumber(
  description: string,
  usual: number,
  least = 1,
  most = Number.MAX_SAFE_INTEGER,
): Setting<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  return {
    description,
    placeholder: "N",
    default: usual,
    parse: (text) =>
      /^\d+(e\d+)?$/.test(text) && Number(text) >= least && Number(text) <= most
        ? { value: Number(text) }
        : { remedy: `Give a whole number ${range}, in digits alone.` },
  };
}

export function list(
  placeholder: string,
  description: string,
  item: RegExp,
  remedy: string,
): Setting<string[]> {
  return {
    description,
    placeholder,
    default: [],
    parse(text) {
      const value = text.split(",").map((part) => part.trim().toLowerCase());
      return value.every((part) => item.test(part)) ? { value } : { remedy };
    },
  };
}

const token: Setting<string | undefined> = {
  description: "the bearer token that every job must carry",
  placeholder: "TEXT",
  default: undefined,
  parse: (value) =>
    /^[\w.~+/-]+=*$/.test(value) ? { value } : { remedy: "Give letters, digits and any of . _ ~ + / -." },
};

const allowUrl: Setting<string[]> = {
  description: "a prefix under which requests may name files by their addresses; repeat it for more",
  placeholder: "PREFIX",
  default: [],
  repeats: true,
  parse(text) {
    const value = text.split(",").map((part) => parsePrefix(part.trim()));
    return value.every((prefix) => prefix !== undefined)
      ? { value }
      : { remedy: "Give prefixes such as https://maps.example.org/open/, with no password, query or *." };
  },
};

/** The defaults are sized for the 128 MB and 30 seconds of a Cloudflare Worker. */
export const limitSettings = {
  maxBodyBytes: wholeNumber(
    "the bytes in a request's body, all its files together",
    5_000_000,
    1,
    500_000_000,
  ),
  maxUnpackedBytes: wholeNumber(
    "the bytes that a compressed file or one block of a map unpacks to",
    10_000_000,
  ),
  maxRows: wholeNumber("the rows in a table or a result, or the features in a polygon file", 20_000),
  maxListItems: wholeNumber("the values or files given for one option", 256),
  maxPixels: wholeNumber("the pixels that one job decodes", 500_000_000),
  maxWork: wholeNumber("the steps of simulation, enumeration and overlay in one job", 20_000_000),
  maxFetchedBytes: wholeNumber("the bytes that one job fetches from addresses", 50_000_000),
  maxFetches: wholeNumber("the requests that one job makes to addresses", 500),
  maxResultBytes: wholeNumber("the bytes in a result, as compact JSON", 8_000_000, 1, 250_000_000),
};

export const apiSettings = {
  token,
  corsOrigins: list(
    "ORIGINS",
    "the web origins whose pages may call the API, or * for all",
    /^(\*|https?:\/\/[^/\s*]+)$/,
    "Give origins such as https://maps.example.org, with no path or final slash, between commas.",
  ),
  allowUrl,
  ...limitSettings,
};

export type ApiSettings = ValuesOf<typeof apiSettings>;

export function variableOf(name: string): string {
  return `AREAFRAME_${flagOf(name).slice(2).replaceAll("-", "_").toUpperCase()}`;
}

/** Each setting from its flag, or else its variable, or else its default. An empty one is an error. */
export function readSettings<Table extends Record<string, Setting<unknown>>>(
  table: Table,
  variables: Record<string, unknown>,
  flags: Record<string, unknown> = {},
): ValuesOf<Table> {
  const entries = Object.entries(table).map(([name, setting]) => {
    const given = flags[name] ?? variables[variableOf(name)];
    if (given === undefined) return [name, setting.default];
    const parsed = setting.parse(String(given).trim());
    if ("value" in parsed) return [name, parsed.value];
    const label = flags[name] === undefined ? variableOf(name) : flagOf(name);
    const found = setting === token ? "this text" : quote(given);
    throw new AreaframeError("usage", `${label} cannot be ${found}. ${parsed.remedy}`, { option: name });
  });
  return Object.fromEntries(entries);
}
