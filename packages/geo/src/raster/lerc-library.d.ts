declare module "lerc" {
  type Values =
    | Int8Array
    | Uint8Array
    | Int16Array
    | Uint16Array
    | Int32Array
    | Uint32Array
    | Float32Array
    | Float64Array;
  const lerc: {
    decode(
      blob: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: Values[]; mask?: Uint8Array | null; dimCount: number };
  };
  export default lerc;
}
