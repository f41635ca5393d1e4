export const averageFlags = {
  "no-data": "No pixel here has data, so there is no mean.",
  "partly-unseen": "Over a tenth of this ground has no data or lies off the raster. The mean is of the rest.",
};

export function flagsOf(hectares: number, unseenHectares: number): (keyof typeof averageFlags)[] {
  if (hectares === 0) return ["no-data"];
  return unseenHectares > 0.1 * (hectares + unseenHectares) ? ["partly-unseen"] : [];
}
