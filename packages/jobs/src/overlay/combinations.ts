import { gaps } from "@areaframe/geo/derived";
import { mostCombinations, tooManyCombinations } from "@areaframe/geo/overlay";

/** Numbers the combinations of the layers' values as the parts of a pass bring them. */
export class Combinations {
  /** The one numbered 1 comes first. */
  readonly found: number[][] = [];
  private readonly numbers = new Map<string, number>();

  /** As a map of rules would give it, where a layer has no data. */
  numberOf(values: number[]): number {
    if (Number.isNaN(values[0])) return Number.NaN;
    if (values.some(Number.isNaN)) return gaps.lacking;
    const key = `${values}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.found.push(values));
    if (this.found.length > mostCombinations) throw tooManyCombinations();
    return this.numbers.get(key) as number;
  }

  /** In ascending order of the first layer's value, then of the second's, and so on. */
  sorted(): number[][] {
    return this.found.toSorted((a, b) => a.reduce((order, value, layer) => order || value - b[layer], 0));
  }
}
