import { decode, Parser } from "saxen";
import type { XmlElement } from "./xml-element.ts";

export { childrenOf, type XmlElement } from "./xml-element.ts";

/** The root of a small XML document, or `undefined` if it is not well formed. */
export function parseXml(xml: string): XmlElement | undefined {
  const document: XmlElement = { name: "", attributes: {}, children: [], text: "" };
  const open = [document];
  let isSound = true;
  const parser = new Parser();
  parser.on("openTag", (name, attributes) => {
    const element = { name, attributes: attributes(), children: [], text: "" };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closeTag", () => open.length > 1 && open.pop());
  parser.on("text", (text) => {
    open[open.length - 1].text += decode(text);
  });
  parser.on("cdata", (text) => {
    open[open.length - 1].text += text;
  });
  const refuse = (): void => {
    isSound = false;
  };
  parser.on("error", refuse);
  parser.on("warn", refuse);
  parser.parse(xml);
  // The parser stops without a word at some faults, and reads on after the root's end.
  return isSound && open.length === 1 && document.children.length === 1 ? document.children[0] : undefined;
}
