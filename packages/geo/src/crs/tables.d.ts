// The form of the modules that build.ts writes.

/** A line for each code: `code|datum|definition`, or for one that is not supported `code|!name|why`. */
export const systems: string;
/** A line for each name or code of a datum: `name|datum|ellipsoid|shift`. Those taken as WGS 84 are left out. */
export const datums: string;
/** A line for each grid whose axes only its name tells in a .prj file: `name|+axis=swu`. */
export const turned: string;
