/** Stands for load-sqlite.ts outside Node. SQLite is 360 kB gzipped, which would take the Worker past its limit of 1 MB. */
export async function loadSqlite(): Promise<undefined> {
  return undefined;
}
