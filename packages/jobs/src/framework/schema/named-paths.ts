/** `NAME=PATH#BAND`, of which only the path is needed. The page uses this too, so it imports nothing. */

export interface NamedPath {
  name?: string;
  path: string;
  band?: number;
}

export function splitNamed(text: string): NamedPath {
  const [, name, path, band] = /^(?:([^=/\\]+)=)?(.*?)(?:#(\d+))?$/s.exec(text) as RegExpExecArray;
  return { name: name?.trim(), path, band: band === undefined ? undefined : Number(band) };
}

export function joinNamed({ name, path, band }: NamedPath): string {
  return `${name === undefined ? "" : `${name}=`}${path}${band === undefined ? "" : `#${band}`}`;
}
