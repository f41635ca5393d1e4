/** The networks that meet the condition, among the units of a population or a sample. */
export interface Networks {
  /** Each unit's network, or −1 if it fails the condition. */
  networkOf: Int32Array;
  sizes: number[];
  /** Each network's edge units: its neighbours that fail the condition. */
  edges: number[][];
}

/** Joins the units that meet the condition to those of their neighbours that do, numbering in order of units. */
export function findNetworks(meets: Uint8Array, neighborsOf: (unit: number) => readonly number[]): Networks {
  const networkOf = new Int32Array(meets.length).fill(-1);
  const sizes: number[] = [];
  const edges: number[][] = [];
  for (let first = 0; first < meets.length; first++) {
    if (!meets[first] || networkOf[first] >= 0) continue;
    const members = [first];
    const rim = new Set<number>();
    networkOf[first] = sizes.length;
    for (const member of members) {
      for (const neighbor of neighborsOf(member)) {
        if (!meets[neighbor]) rim.add(neighbor);
        else if (networkOf[neighbor] < 0) {
          networkOf[neighbor] = sizes.length;
          members.push(neighbor);
        }
      }
    }
    sizes.push(members.length);
    edges.push([...rim]);
  }
  return { networkOf, sizes, edges };
}

/** A variable's value in each unit, and its total in each network. */
export interface Variable {
  values: Float64Array;
  networkTotals: Float64Array;
}

export function variableOn({ networkOf, sizes }: Networks, values: Float64Array): Variable {
  const networkTotals = new Float64Array(sizes.length);
  networkOf.forEach((network, unit) => {
    if (network >= 0) networkTotals[network] += values[unit];
  });
  return { values, networkTotals };
}
