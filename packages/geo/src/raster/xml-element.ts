/** Apart from the parser, which is loaded only when there is XML to read. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name.toLowerCase() === name.toLowerCase()) ?? [];
}
