import { withoutSecrets } from "./address.ts";

// Control characters, and the marks that reverse the direction of the text around them.
const unprintable = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text with anything that a terminal would obey spelt out, so that it stays text. */
export function printable(text: string): string {
  return text.replace(unprintable, (character) => {
    const code = character.charCodeAt(0);
    return code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

/** A user's value inside a message: quoted, printable, short, and with no secret of an address. */
export function quote(value: unknown): string {
  const text = withoutSecrets(String(value));
  return `"${printable(text.length > 60 ? `${text.slice(0, 57)}...` : text)}"`;
}

/** Users' values inside a message: `"a", "b" and 3 more`. */
export function listOf(values: readonly unknown[], most = 5): string {
  const shown = values.slice(0, most).map(quote);
  const last = values.length > most ? `${values.length - most} more` : shown.pop();
  return shown.length ? `${shown.join(", ")} and ${last}` : (last ?? "");
}

/** `1 row`, `1,200 rows`. */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${groupDigits(String(count))} ${count === 1 ? noun : plural}`;
}

/** Puts commas in the whole part of a written number. Intl would add 20 ms to the start of every command. */
export function groupDigits(written: string): string {
  return written.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** A phrase with a capital and a full stop. */
export function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;
}
