/**
 * What people are shown for each area: its name, with its identifier where another area would look the same.
 * An area with no name keeps its identifier. No two labels are equal.
 */
export function areaLabels(
  areas: readonly string[],
  names: ReadonlyMap<string, string>,
): Map<string, string> {
  const labels = new Map(areas.map((area) => [area, names.get(area) ?? area]));
  // A name may itself read "Jefferson (20087)", and so clash only with a label that has been lengthened.
  for (let isClashing = true; isClashing; ) {
    const counts = new Map<string, number>();
    for (const label of labels.values()) counts.set(label, (counts.get(label) ?? 0) + 1);
    const clashes = [...labels].filter(([area, label]) => names.has(area) && counts.get(label) !== 1);
    for (const [area, label] of clashes) labels.set(area, `${label} (${area})`);
    isClashing = clashes.length > 0;
  }
  return labels;
}
