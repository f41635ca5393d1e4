import type { Cell } from "../cells.ts";

/** A whole number in two's complement, with its highest byte first. */
function integerOf(bytes: Uint8Array): bigint {
  // No writer goes beyond 256 bits, and the time taken grows with the square of the length.
  if (bytes.length > 64) throw new Error("A decimal is too long");
  return BigInt.asIntN(
    8 * bytes.length,
    bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n),
  );
}

/** A stored decimal as the nearest number, or as text if a number would lose any of its digits. */
export function decimalCell(stored: Uint8Array | bigint | number, scale: number): Cell {
  if (!(scale >= 0 && scale <= 400)) throw new Error("A decimal has an impossible scale");
  const unscaled = stored instanceof Uint8Array ? integerOf(stored) : BigInt(stored);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  const whole = digits.slice(0, digits.length - scale);
  const fraction = digits.slice(whole.length).replace(/0+$/, "");
  const text = `${unscaled < 0n ? "-" : ""}${whole}${fraction && `.${fraction}`}`;
  const value = Number(text);
  const isKept = String(value) === text || `${whole}${fraction}`.replace(/^0+/, "").length <= 15;
  return isKept && Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : text;
}
