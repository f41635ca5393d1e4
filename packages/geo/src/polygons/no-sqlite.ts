/** Stands for load-sqlite.ts in browsers, where SQLite would add 1 MB to the page. */
export async function loadSqlite(): Promise<undefined> {
  return undefined;
}
