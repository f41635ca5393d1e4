/** The prefixes under which a server's operator lets addresses be opened. */
import { parseAddress } from "../address.ts";

/** A prefix in its plain form, or `undefined` if the text is none. */
export function parsePrefix(text: string): string | undefined {
  const url = parseAddress(text);
  return url && !/[?#*]/.test(text) && !url.username && !url.password ? url.href : undefined;
}

/** Parsing resolves the dots that all servers agree on. Some also decode a slash, decode twice, or drop a ";". */
const mayClimb = /%(25)*(2f|5c|00)|%(25)+2e|\/(\.|%2e){2}(;|%)/i;

/** A prefix ends at a whole folder or file: /maps does not allow /maps-private. */
export function isAllowed({ origin, pathname }: URL, prefixes: readonly string[]): boolean {
  return prefixes.some((text) => {
    const prefix = new URL(text);
    if (prefix.origin !== origin) return false;
    const folder = prefix.pathname.replace(/\/?$/, "/");
    if (folder === "/" || pathname === prefix.pathname) return true;
    return pathname.startsWith(folder) && !mayClimb.test(pathname.slice(folder.length - 1));
  });
}
