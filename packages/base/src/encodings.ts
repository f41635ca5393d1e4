/** Bytes to text, by TextDecoder, under the names that files and users give their encodings. */

export type Decode = (bytes: Uint8Array) => string;

/** Bytes 128 to 255 of the DOS code pages in common use, which TextDecoder lacks. */
const dosPages = new Map([
  [
    "437",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
  ],
  [
    "850",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0",
  ],
  [
    "852",
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0",
  ],
]);

/** The names that TextDecoder has for numbered code pages, where they are not windows-NUMBER. */
const labels = new Map([
  ["866", "ibm866"],
  ["932", "shift_jis"],
  ["936", "gbk"],
  ["949", "euc-kr"],
  ["950", "big5"],
  ["10000", "macintosh"],
  ["20866", "koi8-r"],
  ["65001", "utf-8"],
]);

/**
 * A decoder for a name such as "UTF-8", "ANSI 1251", "CP850" or "88591", if there is one.
 * A `fatal` one throws at bytes that are not of its encoding.
 */
export function decoderFor(name: string, { fatal = false } = {}): Decode | undefined {
  const page = /^(?:ANSI|OEM|CP|IBM|windows)?[\s_-]*(\d+)$/i.exec(name)?.[1];
  const upperHalf = dosPages.get(page ?? "");
  if (upperHalf) {
    const decode = decoderFor("utf-16le") as Decode;
    const widen = (byte: number): number => (byte < 128 ? byte : upperHalf.charCodeAt(byte - 128));
    return (bytes) => decode(new Uint8Array(new Uint16Array(bytes).map(widen).buffer));
  }
  const part = /^(?:ISO[\s_-]*)?(?:8859|2859)[_-]?(\d+)$/i.exec(name)?.[1];
  const label = part ? `iso-8859-${part}` : page ? (labels.get(page) ?? `windows-${page}`) : name;
  try {
    const decoder = new TextDecoder(label, { fatal });
    if (decoder.encoding !== "windows-1252") return (bytes) => decoder.decode(bytes);
    // Unless it streams, Node 20 takes windows-1252 for Latin-1, and loses letters such as Š, œ and €.
    return (bytes) => decoder.decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** The text, if the encoding is known and the bytes are of it. */
export function tryDecoding(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return decoderFor(encoding, { fatal: true })?.(bytes);
  } catch {
    return undefined;
  }
}

/** The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 betray. */
export function markedEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return undefined;
}

/** UTF-16, UTF-8 or else windows-1252, without any byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  if (marked && marked !== "utf-8") return new TextDecoder(marked).decode(bytes);
  return tryDecoding("utf-8", bytes) ?? (decoderFor("1252") as Decode)(bytes);
}
