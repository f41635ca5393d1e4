export type Attributes = Record<string, string | number | boolean | null>;

/** Makes records with these names. Each is a copy of a blank one, so that even "__proto__" is only a name. */
export function recordMaker(
  names: readonly string[],
): (valueAt: (column: number) => Attributes[string]) => Attributes {
  const blank: Attributes = Object.fromEntries(names.map((name) => [name, null]));
  return (valueAt) => {
    const record = { ...blank };
    for (let column = 0; column < names.length; column++) record[names[column]] = valueAt(column);
    return record;
  };
}
