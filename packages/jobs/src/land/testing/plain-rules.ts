/** Random layers and rules, and their classes worked out pixel by pixel, with none of the product's code. */
import { tiff } from "../../../../geo/src/raster/testing/tiff.ts";

function generator(seed) {
  let state = seed * 2654435761 + 1;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** A layer's files: one, or two that meet at the column `split`. Each is in strips, or in square `block`s. */
export function filesOf({ name, width, height, pixels, nodata, left = 0, top = 0, size = 1, block, split }) {
  const sides = split ? [0, split, width] : [0, width];
  return sides.slice(1).map((end, i) => {
    const own = end - sides[i];
    const [wide, high] = block ? [block, block] : [own, 7];
    const [across, down] = [Math.ceil(own / wide), Math.ceil(height / high)];
    const stored = new pixels.constructor(across * down * wide * high);
    for (let row = 0; row < height; row++)
      for (let column = 0; column < own; column++) {
        const first = (Math.floor(row / high) * across + Math.floor(column / wide)) * wide * high;
        stored[first + (row % high) * wide + (column % wide)] = pixels[row * width + sides[i] + column];
      }
    const sizes = Array(across * down).fill(wide * high * pixels.BYTES_PER_ELEMENT);
    const offsets = sizes.map((bytes, place) => 16 + place * bytes);
    const layout = block
      ? {
          TileWidth: block,
          TileLength: block,
          TileOffsets: offsets,
          TileByteCounts: sizes,
          StripOffsets: undefined,
          StripByteCounts: undefined,
        }
      : { RowsPerStrip: high, StripOffsets: offsets, StripByteCounts: sizes };
    const transform = [left + sides[i] * size, size, 0, -top, 0, -size];
    const GdalNodata = nodata === undefined ? undefined : String(nodata);
    return {
      name: `${name}${i}.tif`,
      bytes: tiff({ width: own, height, pixels: stored, transform, GdalNodata, ...layout }),
    };
  });
}

function randomLayer(next, name, across, down, isFirst) {
  const size = isFirst ? 1 : [1, 1, 1, 2.5, 0.75][next(5)];
  const [left, top] = isFirst || next(2) ? [0, 0] : [next(9) - 4, next(9) - 4];
  const [width, height] = [Math.ceil(across / size), Math.ceil(down / size)];
  const Type = [Uint8Array, Uint8Array, Uint8Array, Int16Array, Float32Array][next(5)];
  const patches = Array.from({ length: 997 }, () => (next(30) ? 1 + next(4) : 0));
  const pixels = new Type(width * height).map((_, at) =>
    next(300) ? patches[(Math.floor(at / width / 11) * 131 + Math.floor((at % width) / 17)) % 997] : next(7),
  );
  const block = [undefined, 16, 64, 256][next(4)];
  return {
    name,
    width,
    height,
    pixels,
    size,
    left,
    top,
    block,
    nodata: next(4) ? 0 : undefined,
    split: next(2) ? 1 + next(width - 1) : 0,
  };
}

const signs = {
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** Whether any pixel of the square round each one is set, from a table of sums. */
function anyNear(set, width, reach) {
  const height = set.length / width;
  const sums = new Int32Array((width + 1) * (height + 1));
  const sumTo = (x, y) =>
    sums[Math.min(Math.max(y, 0), height) * (width + 1) + Math.min(Math.max(x, 0), width)];
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      sums[(y + 1) * (width + 1) + x + 1] =
        set[y * width + x] + sumTo(x, y + 1) + sumTo(x + 1, y) - sumTo(x, y);
  return set.map((_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    return (
      sumTo(x + reach + 1, y + reach + 1) -
        sumTo(x - reach, y + reach + 1) -
        sumTo(x + reach + 1, y - reach) +
        sumTo(x - reach, y - reach) >
      0
    );
  });
}

function hasData({ named, asked }, { values }, at) {
  return named.every((name) => asked.includes(name) || !Number.isNaN(values[name][at]));
}

/** A condition's text, the layers that it names and asks no data of, and `holds`, which gives a byte for each pixel. */
function randomCondition(next, names, earlier, depth) {
  const [a, b] = [names[next(names.length)], names[next(names.length)]];
  const [sign, value] = [Object.keys(signs)[next(6)], 1 + next(5)];
  const each = (test) => (land) => land.classes.map((_, at) => test(land, at));
  const test = (text, named, passes) => ({
    text,
    named,
    asked: [],
    holds: each(
      ({ values }, at) =>
        named.every((name) => !Number.isNaN(values[name][at])) && passes(values[a][at], values[b][at]),
    ),
  });
  const kind = depth > 2 ? next(5) : 3 + next(8);
  const inner = () => randomCondition(next, names, earlier, depth + 1);
  if (kind === 0)
    return {
      ...test(`${a} = nodata`, [a]),
      asked: [a],
      holds: each(({ values }, at) => Number.isNaN(values[a][at])),
    };
  if (kind === 1) return test(`${a} ${sign} ${b}`, [a, b], signs[sign]);
  if (kind === 2)
    return test(`${a} in (${value}, 5..6, 1)`, [a], (own) => own === value || own >= 5 || own === 1);
  if (kind === 3) return test(`${value} ${sign} ${a}`, [a], (own) => signs[sign](value, own));
  if (kind === 4) return test(`${a} = ${value + 1}`, [a], (own) => own === value + 1);
  if (kind === 5) {
    const of = inner();
    return { ...of, text: `not (${of.text})`, holds: (land) => of.holds(land).map((bit) => !bit) };
  }
  if (kind <= 7) {
    const place = earlier && next(2) ? 1 + next(earlier) : 0;
    const of = place
      ? { text: `c${place}`, named: [], asked: [], holds: each(({ classes }, at) => classes[at] === place) }
      : inner();
    const reach = [0, 1, 2, 3, 10][next(5)];
    const holds = (land) =>
      anyNear(
        of.holds(land).map((bit, at) => bit && hasData(of, land, at)),
        land.width,
        reach,
      );
    return { ...of, text: `near(${of.text}, ${reach})`, holds };
  }
  const [first, second, isBoth] = [inner(), inner(), kind < 10];
  const holds = (land) => {
    const other = second.holds(land);
    return first.holds(land).map((bit, at) => (isBoth ? bit & other[at] : bit | other[at]));
  };
  const text = `(${first.text}) ${isBoth ? "and" : "or"} (${second.text})`;
  return { text, named: [...first.named, ...second.named], asked: [...first.asked, ...second.asked], holds };
}

export function randomCase(seed, width, height) {
  const next = generator(seed);
  const names = ["a", "b", "c"].slice(0, 2 + next(2));
  const layers = names.map((name, i) => randomLayer(next, name, width, height, i === 0));
  const rules = Array.from({ length: 3 + next(4) }, (_, place) => {
    const { text, named, asked, holds } = randomCondition(next, names, place, 1);
    // Each rule leaves most of the land to those after it.
    const own = 1 + (place % 4);
    const narrowed = (land) => holds(land).map((bit, at) => bit && land.values.a[at] === own);
    return {
      text: `c${place + 1}: a = ${own} and (${text})`,
      named: ["a", ...named],
      asked,
      holds: narrowed,
    };
  });
  const rest = { text: "rest", named: [], asked: [], holds: ({ classes }) => classes.map(() => 1) };
  return { layers, rules: next(2) ? [...rules, rest] : rules };
}

/** A layer's value at each centre of the first one's pixels, with NaN for no data. */
export function plainValues([grid], { width, height, pixels, nodata, left = 0, top = 0, size = 1 }) {
  return new Float32Array(grid.width * grid.height).map((_, at) => {
    const column = Math.floor(((at % grid.width) + 0.5 - left) / size);
    const row = Math.floor((Math.floor(at / grid.width) + 0.5 - top) / size);
    const value =
      column >= 0 && column < width && row >= 0 && row < height ? pixels[row * width + column] : nodata;
    return value === nodata ? Number.NaN : value;
  });
}

export function plainClasses(layers, rules) {
  const [{ width, height }] = layers;
  const values = Object.fromEntries(layers.map((layer) => [layer.name, plainValues(layers, layer)]));
  const land = { width, values, classes: new Uint8Array(width * height) };
  const isSettled = new Uint8Array(width * height);
  for (const [place, rule] of rules.entries()) {
    for (const [at, bit] of rule.holds(land).entries()) {
      if (isSettled[at]) continue;
      if (hasData(rule, land, at) && bit) land.classes[at] = place + 1;
      isSettled[at] = bit || !hasData(rule, land, at);
    }
  }
  return land.classes;
}
