/** http(s) addresses. A password or a query may be a secret, so an address is shown with neither. */

export function isAddress(text: unknown): text is `http${string}` {
  return typeof text === "string" && /^https?:\/\//i.test(text);
}

/** A user and password. One that holds a bare /, ? or # is known by the word after the colon, which is no port. */
const login = /^(?:[^/?#]*@|[^/?#:[]*:(?!\d+[/?#]).*@)/s;

/** A value that is an address, or ends in one as `before=https://…` does, without its password and query. */
export function shownAddress(value: string): string {
  return value.replace(
    /(https?:\/\/)(.*)/is,
    (_, scheme: string, rest: string) => scheme + rest.replace(login, "").replace(/\?[^#]*/, ""),
  );
}

/** Prose with each address in it as it may be shown. */
export function withoutSecrets(text: string): string {
  return text.replace(/https?:\/\/[^\s"]*[^\s"'.,:)]/gi, shownAddress);
}

/** The address as it is asked for, or `undefined` if it is not well formed. */
export function parseAddress(address: string): URL | undefined {
  if (!isAddress(address) || !URL.canParse(address)) return undefined;
  if (/[/?#]/.test(login.exec(address.replace(/^\w+:\/\//, ""))?.[0] ?? "")) return undefined;
  return Object.assign(new URL(address), { hash: "" });
}

/** The address of a path that starts in the folder of another. It keeps the password and query, which may cover it. */
export function addressBeside(address: string, path: string): string {
  const base = new URL(address);
  return Object.assign(new URL(`./${path}`, base), { search: base.search }).href;
}

/**
 * The addresses that a shown one may stand for, the likeliest first. A sidecar or a tile has the password and query of
 * the file that led to it, so each of the `given` on its server lends its own, the nearest first.
 */
export function addressesLike(shown: string, given: readonly string[]): string[] {
  const bare = parseAddress(shown);
  if (!bare) return [];
  const nearness = ({ pathname }: URL): number => {
    let shared = 0;
    while (shared < pathname.length && pathname[shared] === bare.pathname[shared]) shared++;
    return shared;
  };
  const lenders = given
    .flatMap((text) => parseAddress(text) ?? [])
    .filter(({ origin }) => origin === bare.origin);
  return [...lenders.sort((a, b) => nearness(b) - nearness(a)), bare].map(
    (lender) => Object.assign(new URL(lender), { pathname: bare.pathname }).href,
  );
}

/** What S3, Google's store, Azure and CloudFront add to sign an address, and the usual names of a token. */
const signing =
  /^(x-(amz|goog)-.*|awsaccesskeyid|googleaccessid|signature|expires|policy|key-pair-id|sig|s[eiprstv]|s(pr|ip|rt|dd)|sk(oid|tid|[estv])|(access_)?token)=/i;

/** What stays the same when an address is signed anew. The rest of its query may be secret still, so only digest this. */
export function unsignedAddress(address: string): string {
  const url = parseAddress(address);
  if (!url) return shownAddress(address);
  const kept = url.search
    .slice(1)
    .split("&")
    .filter((pair) => !signing.test(pair));
  return `${url.origin}${url.pathname}?${kept.join("&")}${/#.*/s.exec(address)?.[0] ?? ""}`;
}
