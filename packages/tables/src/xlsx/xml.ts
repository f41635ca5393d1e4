/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";

/** Attributes as written: pass any that holds a user's text through `decodeEntities`. */
export type Attributes = Record<string, string | undefined>;

/** Element names come without their namespace prefix. */
export interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const namedEntities: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** saxen's own decoder cuts a character beyond the first 65,536, such as an emoji, to 16 bits. */
export function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-f]+|\d+)|(amp|lt|gt|quot|apos));/gi, (_, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : namedEntities[name.toLowerCase()],
  );
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

export function visitXml(xml: string, visitor: XmlVisitor): void {
  const parser = new Parser();
  parser.on("openTag", (name, attributes) => visitor.open(localName(name), attributes));
  parser.on("closeTag", (name) => visitor.close?.(localName(name)));
  parser.on("text", (text) => visitor.text?.(decodeEntities(text)));
  parser.on("cdata", (text) => visitor.text?.(text));
  parser.on("error", (error) => {
    throw error;
  });
  parser.parse(xml);
}

/** The attributes of every element of this name. */
export function elementsNamed(xml: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  visitXml(xml, { open: (name, attributes) => name === wanted && found.push(attributes()) });
  return found;
}

/** Gathers the text of a value or a string, which may come in several runs and with a guide to its sound. */
export class TextCollector {
  private collected = "";
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === "rPh") this.isInGuide = true;
    this.isInText = (name === "v" || name === "t") && !this.isInGuide;
  }

  close(name: string): void {
    if (name === "rPh") this.isInGuide = false;
    this.isInText = false;
  }

  add(text: string): void {
    if (this.isInText) this.collected += text;
  }

  /** The text since the last call. Characters that XML cannot hold are written as _x000D_. */
  take(): string {
    const text = this.collected;
    this.collected = "";
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}
