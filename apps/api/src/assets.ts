/** What the build gathers for the API, since a Worker has no files to read. */
export interface Assets {
  /** The page's script and style. */
  script: string;
  style: string;
  /** The inputs of the jobs' examples and the tutorials, by their paths. Text stays text, which packs better than base64. */
  files: Record<string, { text: string } | { base64: string }>;
}

export function exampleBytes({ files }: Assets, path: string): Uint8Array<ArrayBuffer> {
  const file = files[path];
  if ("text" in file) return new TextEncoder().encode(file.text);
  return Uint8Array.from(atob(file.base64), (character) => character.charCodeAt(0));
}
