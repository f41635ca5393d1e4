declare module "proj4/lib/constants/Datum.js" {
  /** By names such as EPSG_4277, the code of a geographic system. */
  const datums: Record<string, { towgs84?: string } | undefined>;
  export default datums;
}
