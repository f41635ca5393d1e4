import type { Warn } from "@areaframe/base";

/** The distinct identifiers of one input. */
export interface Identifiers {
  /** The input's name, for messages. */
  file: string;
  names: readonly string[];
}

export interface Join {
  /** For each name of `from`, its index in `to`, or −1 if it has no match. */
  indices: Int32Array;
  /** The names of `to` as output should spell them. */
  names: string[];
}

/** Matches one input's identifiers to another's. The caller reports those that have no match. */
export function joinIdentifiers(from: Identifiers, to: Identifiers, _warn: Warn): Join {
  const positions = new Map(to.names.map((name, i) => [name, i]));
  return { indices: Int32Array.from(from.names, (name) => positions.get(name) ?? -1), names: [...to.names] };
}
