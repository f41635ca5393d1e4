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

/** A decoder for a name such as "UTF-8", "ANSI 1251", "CP850" or "88591", if there is one. */
export function decoderFor(name: string): Decode | undefined {
  const page = /^(?:ANSI|OEM|CP|IBM|windows)?[\s_-]*(\d+)$/i.exec(name)?.[1];
  const upperHalf = dosPages.get(page ?? "");
  if (upperHalf)
    return (bytes) =>
      Array.from(bytes, (byte) => upperHalf[byte - 128] ?? String.fromCharCode(byte)).join("");
  const part = /^(?:ISO[\s_-]*)?(?:8859|2859)[_-]?(\d+)$/i.exec(name)?.[1];
  const label = part ? `iso-8859-${part}` : page ? (labels.get(page) ?? `windows-${page}`) : name;
  try {
    const decoder = new TextDecoder(label);
    if (decoder.encoding !== "windows-1252") return (bytes) => decoder.decode(bytes);
    // Unless it streams, Node takes windows-1252 for Latin-1, which lacks the euro sign and curly quotes.
    return (bytes) => decoder.decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

export const decodeWestern: Decode = (bytes) => (decoderFor("1252") as Decode)(bytes);

/** The text, if the bytes are UTF-8. */
export function tryUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Known by a byte order mark, or by the zero byte of a first letter that is ASCII. */
export function isUtf16([first, second]: Uint8Array): boolean {
  return first === 0 || second === 0 || (first >= 0xfe && second >= 0xfe);
}

/** UTF-16, UTF-8 or else windows-1252, without any byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const isBigEndian = bytes[0] === 0 || bytes[0] === 0xfe;
  if (isUtf16(bytes)) return new TextDecoder(isBigEndian ? "utf-16be" : "utf-16le").decode(bytes);
  return tryUtf8(bytes) ?? decodeWestern(bytes);
}
