/** The comparisons in a rule: of a layer with numbers, the names in its legend, no data, or another layer. */
import { quote, suggestNames } from "@areaframe/base";
import type { Condition, Range } from "@areaframe/geo/derived";
import { type Comparison, type Expression, faultAt, type Written } from "../shared/expression/index.ts";
import { classesNamed } from "./classes.ts";
import type { Layer } from "./map.ts";

type Node<Kind> = Extract<Expression, { kind: Kind }>;

/** A comparison, and the layers that it names. It holds only where they have data, unless it asks for none. */
export interface Test {
  layers: number[];
  holds: Condition;
  asksNodata?: boolean;
}

const mirrored: Record<Comparison, Comparison> = {
  "=": "=",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function not(of: Condition): Condition {
  return { kind: "not", of };
}

export function numberIn(node: Expression): number | undefined {
  if (node.kind === "number") return node.value;
  const value = node.kind === "unary" && node.operator === "-" ? numberIn(node.operand) : undefined;
  return value === undefined ? undefined : -value;
}

function isNodata(node: Expression): boolean {
  return node.kind === "name" && !node.isQuoted && node.name.toLowerCase() === "nodata";
}

/** A number as the layer would hold it, so that a stored 0.3 is equal to 0.3. */
function asStored(value: number, { map }: Layer): number {
  const [{ band, scale, offset }] = map.tiles;
  const sample = (value - offset) / scale;
  if (band.format === 3) return band.bits === 32 ? Math.fround(sample) * scale + offset : value;
  return Math.abs(sample - Math.round(sample)) < 1e-9 ? Math.round(sample) * scale + offset : value;
}

export class Comparisons {
  private readonly written: Written;
  private readonly layers: readonly Layer[];

  constructor(written: Written, layers: readonly Layer[]) {
    this.written = written;
    this.layers = layers;
  }

  compare({ left, right, operator }: Node<"binary">): Test {
    const isMirrored = this.placeOf(left) < 0 && this.placeOf(right) >= 0;
    const [subject, other] = isMirrored ? [right, left] : [left, right];
    const sign = isMirrored ? mirrored[operator as Comparison] : (operator as Comparison);
    const layer = this.layerOf(
      subject.kind !== "name" && other.kind === "name" && numberIn(subject) !== undefined ? other : subject,
    );
    const second = this.placeOf(other);
    if (second >= 0) {
      const layers: [number, number] = sign === ">" || sign === "<=" ? [second, layer] : [layer, second];
      const holds: Condition = { kind: sign === "=" || sign === "!=" ? "equal" : "less", layers };
      return { layers, holds: sign.length === 2 ? not(holds) : holds };
    }
    if (sign !== "=" && sign !== "!=") {
      const value = this.numberOf(other, layer);
      const range: Range = sign === ">=" || sign === "<" ? [value, Infinity] : [-Infinity, value];
      const holds: Condition = { kind: "within", layer, ranges: [range] };
      return { layers: [layer], holds: sign.length === 2 ? holds : not(holds) };
    }
    if (isNodata(other)) {
      const known: Condition = { kind: "known", layer };
      return { layers: [layer], holds: sign === "=" ? not(known) : known, asksNodata: true };
    }
    const holds: Condition = { kind: "within", layer, ranges: this.valuesOf(other, layer) };
    return { layers: [layer], holds: sign === "=" ? holds : not(holds) };
  }

  among({ subject, items }: Node<"in">): Test {
    const layer = this.layerOf(subject);
    const values = items.filter(({ first, last }) => last || !isNodata(first));
    const ranges = values.flatMap(({ first, last }): Range[] => {
      if (!last) return this.valuesOf(first, layer);
      const range: Range = [this.numberOf(first, layer), this.numberOf(last, layer)];
      if (range[0] <= range[1]) return [range];
      const place = { start: first.start, end: last.end };
      throw faultAt(this.written, place, "This range holds nothing. Put the lower number first.");
    });
    const holds: Condition = { kind: "within", layer, ranges };
    if (values.length === items.length) return { layers: [layer], holds };
    return {
      layers: [layer],
      holds: { kind: "any", of: [not({ kind: "known", layer }), holds] },
      asksNodata: true,
    };
  }

  private placeOf(node: Expression): number {
    return node.kind === "name" ? this.layers.findIndex(({ name }) => name === node.name) : -1;
  }

  private layerOf(node: Expression): number {
    if (this.placeOf(node) >= 0) return this.placeOf(node);
    const names = this.layers.map(({ name }) => name);
    const problem =
      node.kind === "name"
        ? `There is no layer ${quote(node.name)}. ${suggestNames(node.name, names)}`
        : `A layer must come here: rules compare, and do no arithmetic. ${suggestNames("", names)}`;
    throw faultAt(this.written, node, problem);
  }

  private numberOf(node: Expression, layer: number): number {
    const value = numberIn(node);
    if (value !== undefined) return asStored(value, this.layers[layer]);
    if (node.kind === "name" && !isNodata(node)) this.valuesOf(node, layer);
    throw faultAt(
      this.written,
      node,
      "A number must come here: rules do no arithmetic, and names have no order.",
    );
  }

  private valuesOf(node: Expression, layer: number): Range[] {
    if (node.kind !== "name") return [[this.numberOf(node, layer), this.numberOf(node, layer)]];
    const { name, map } = this.layers[layer];
    const values = classesNamed(node.name, map.legend).map((value) =>
      asStored(Number(value), this.layers[layer]),
    );
    if (values.length) return values.map((value) => [value, value]);
    if (this.placeOf(node) >= 0)
      throw faultAt(this.written, node, "A list holds values. Compare two layers with =.");
    const known = [
      ...new Set(map.legend.values()),
      ...(node.isQuoted ? [] : this.layers.map((own) => own.name)),
    ];
    const problem = node.isQuoted
      ? `The layer ${quote(name)} has no class of this name.`
      : `This is no layer, and no class of ${quote(name)}.`;
    const remedy = known.length
      ? suggestNames(node.name, known)
      : "Its classes have no names: give a number, or --legend.";
    throw faultAt(this.written, node, `${problem} ${remedy}`);
  }
}
