declare module "proj4js-definitions" {
  const definitions: [code: string, projString: string][];
  export default definitions;
}
