/** The syntax that all versions of WKT share (ISO 19162, section 6). */

export interface WktNode {
  /** In capitals. */
  keyword: string;
  /** Its texts, numbers and bare words, in order. */
  values: string[];
  children: WktNode[];
}

const token = /[\s,]*(?:"((?:[^"]|"")*)"|(\w+)\s*[[(]|([\])])|([^\s,"[\]()]+))/y;
const deepest = 32;

/** The first node of the text, or `undefined` if it is not well formed. Esri lets a vertical system follow it. */
export function parseWkt(text: string): WktNode | undefined {
  const open: WktNode[] = [];
  token.lastIndex = 0;
  for (let match = token.exec(text); match && open.length < deepest; match = token.exec(text)) {
    const [, quoted, keyword, close, word] = match;
    const parent = open.at(-1);
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      parent?.children.push(node);
      open.push(node);
    } else if (!parent) return undefined;
    else if (!close) parent.values.push(quoted?.replaceAll('""', '"') ?? word);
    else if (open.pop() && open.length === 0) return parent;
  }
  return undefined;
}

/** The children with one of these keywords. */
export function allOf(parent: WktNode | undefined, ...keywords: string[]): WktNode[] {
  return parent?.children.filter(({ keyword }) => keywords.includes(keyword)) ?? [];
}

export function oneOf(parent: WktNode | undefined, ...keywords: string[]): WktNode | undefined {
  return allOf(parent, ...keywords)[0];
}
