/** The dashboard's views of saved results that are written out here, so that what each must show is known. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../../../test/support/command.ts";
import { keys, openDashboard } from "../testing/drive.ts";

const { enter, escape: esc, end, tab, right, down } = keys;

function row(area, estimate, more = {}) {
  const [lower, upper] = estimate === null ? [null, null] : [estimate - 20, estimate + 20];
  const figures = { estimate, variance: 100, se: 10, cv: estimate && 10 / estimate, lower, upper, n: 5 };
  return { variable: "corn", area, estimator: "eblup", ...figures, flags: [], ...more };
}

/** A square of a tenth of a degree, with its corner this many squares east and north of 0°, 0°. */
function square(area, east, north) {
  const corners = [0, 1, 3, 2, 0].map((k) => [(east + (k & 1)) / 10, (north + (k >> 1)) / 10]);
  return { area, rings: [corners] };
}

function open(rows, details = {}, { warnings = [], colorDepth = 24, job = "estimate small-area" } = {}) {
  const common = { summary: ["The answer."], flags: {}, options: {}, version: "0.1.0", format: 1 };
  const result = { job, rows, details: { ...common, ...details }, warnings };
  return openDashboard(join(scratch({ "r.json": JSON.stringify(result) }), "r.json"), { colorDepth });
}

const counties = [row("Ada", 300), row("Élan", 1000), row("Bell", null), row("Cole", 40), row(null, 1340)];
const orderIn = (screen) => screen.match(/(?<=^. )(Ada|Élan|Bell|Cole|Whole)/gm);

test("a table sorts by value with the region last, and filters whatever the case and accents", async () => {
  const { press, text } = await open(counties);
  await press("s", "estimate", enter);
  expect(orderIn(text())).toEqual(["Élan", "Ada", "Cole", "Bell", "Whole"]);
  await press("r");
  expect(orderIn(text())).toEqual(["Cole", "Ada", "Élan", "Bell", "Whole"]);
  await press("/ela", enter);
  expect(orderIn(text())).toEqual(["Élan"]);
  await press(esc);
  expect(orderIn(text())).toHaveLength(5);
});

test("named areas stand above their districts, with their figures before their bars, and estimators have bars", async () => {
  const places = [
    row("20057", 300, { areaName: "Ford", district: "West" }),
    row("20063", 900, { areaName: "Gove", district: "West" }),
    row(null, 1200, { areaName: null, district: "West" }),
    row(null, 1250, { areaName: null, district: null }),
  ];
  const counts = places.map((place) => ({ ...place, estimator: "pixel-count", estimate: 777 }));
  const outlines = [square("20057", 0, 0), square("20063", 1, 0)];
  const { press, text } = await open([...places, ...counts], { options: { areaName: "name" }, outlines });
  expect(text()).toMatch(/Ford +West +300 .*3\.3% +280 to 320 .*777\n.*bars →/s);
  await press(right, right);
  expect(text()).toMatch(/Ford .*777 .*●/);
  await press("s", "estimate", enter);
  expect(text().match(/(?<=^. )(Ford|Gove|District|Whole)/gm)).toEqual(["Gove", "Ford", "District", "Whole"]);
  await press("2");
  expect(text()).toContain("Gove: 900");
  expect(text()).not.toMatch(/20063|no outline/);
  await press("3", right);
  expect(text()).toMatch(/District West.*^eblup [^\n]*●/ms);
});

test("the warnings and the rest of the summary stand under a short table", async () => {
  const warnings = [{ code: "thin", message: "Few segments." }];
  const { text } = await open(counties, { summary: ["The answer.", "It has risen."] }, { warnings });
  expect(text()).toMatch(/Whole region.*Warning: Few segments\.\nIt has risen\./s);
});

test("interval bars share one scale, and flags are explained", async () => {
  const rows = [row("Ada", 20, { flags: ["thin"] }), row("Cole", 60)];
  const { text } = await open(rows, { flags: { thin: "Few segments." } });
  const [low, high] = text().match(/^.*●.*$/gm);
  // The intervals, 0 to 40 and 40 to 80, meet.
  expect(low.indexOf("┤")).toBe(high.indexOf("├"));
  expect(high.indexOf("┤")).toBe(79);
  expect(text()).toContain("a: Few segments.");
});

test("estimators stand side by side for each area, and so do the parts of their variance", async () => {
  const components = { areaEffect: 80, covariance: -20 };
  const rows = ["Ada", "Cole"].flatMap((area, i) => [
    row(area, 500 + i, { estimator: "direct" }),
    row(area, 300 + i, { components }),
  ]);
  const { press, text } = await open(rows, { recommended: "eblup" });
  await press("2", right);
  expect(text()).toMatch(/Cole.*\n\n.*\neblup \* +301 .*\ndirect +501 /);
  await press("3");
  const [positive, negative] = [/area effect +80 +(█+)/, /covariance +-20 +(░+)/].map(
    (bar) => text().match(bar)[1],
  );
  expect(negative.length).toBe(Math.ceil(positive.length / 4));
});

test("without colour the map is shaded, with north up and east to the right", async () => {
  const outlines = [square("Élan", 0, 1), square("Ada", 1, 1), square("Cole", 0, 0), square("Bell", 1, 0)];
  const { press, text, raw } = await open(counties, { outlines }, { colorDepth: 1 });
  await press("2");
  const lines = text().split("\n");
  expect(lines[5].slice(0, 51)).toMatch(/^[ #]+█+[ #]+▓+ +$/);
  expect(lines[19].slice(0, 51)).toMatch(/^ +░+ *\?+ *$/);
  for (const entry of ["██ 1,000", "▓▓ 300", "░░ 40", "?? no value"]) expect(text()).toContain(entry);
  expect(raw()).not.toMatch(/\[[34]8;/);
  await press("m");
  expect(text()).toMatch(/██ 25.0%[\s\S]*› Élan +1.0%/);
});

test("3,000 counties are mapped in colour, found and listed, through a resize", async () => {
  const names = Array.from({ length: 3000 }, (_, i) => `County ${i + 1}`);
  const outlines = names.map((name, i) => square(name, i % 60, Math.floor(i / 60)));
  const { press, text, raw, resize, shows } = await open(
    names.map((name, i) => row(name, 101 + i)),
    { outlines },
  );
  await press(end);
  expect(text()).toMatch(/› County 3000 +3,100 .*\n +row 3,000 of 3,000/);
  await press("2", "/", "County 1234", enter);
  expect(text()).toContain("County 1234: 1,334, 95% interval 1,314 to 1,354");
  expect(text()).toMatch(/2,501 to 3,100[\s\S]* 101 to 700/);
  expect(raw()).toContain("48;2;253;231;37m");
  await press("+++++");
  expect(text()).toContain("█County 1234█");
  await resize(30, 8);
  await shows("Enlarge the window");
  await resize(160, 50);
  expect((await shows("› County 1234")).split("\n")).toHaveLength(50);
});

test("the scatter marks an outlier where it lies", async () => {
  const points = [0, 50, 100].map((x) => ({ x, y: x === 50 ? 100 : x / 2, outlier: x === 50 }));
  const scatter = { auxiliary: "pixels", points, n: 3, line: { intercept: 0, slope: 0.5 } };
  const { press, text } = await open(counties, {
    variables: [{ variable: "corn", rSquared: 0.25, scatter }],
  });
  await press("2");
  expect(text()).toMatch(/3 segments, r² 0.25[\s\S]*100 ┤ {28}×\n[\s\S]* 0 ┤•/);
});

test("an adaptive sample's networks, edge units and initial units are told apart without colour", async () => {
  const unit = (col, value, more) => ({
    row: 2,
    col,
    value,
    initial: false,
    network: null,
    edge: false,
    ...more,
  });
  const units = [
    unit(1, 0, { edge: true }),
    unit(2, 7, { network: "1", initial: true }),
    unit(4, 0, { initial: true }),
  ];
  const networks = [{ network: "1", size: 1, total: 7, initialUnits: 1, probability: 0.5 }];
  const details = { grid: { rows: 3, cols: 4 }, units, networks };
  const { press, text } = await open([row(null, 50)], details, { colorDepth: 1, job: "estimate adaptive" });
  await press("2", "n");
  expect(text()).toContain("2 ▒▒0 ██7*  ·   0*");
  expect(text()).toContain("Network 1: 1 unit, 1 initial, total 7");
});

test("labels holding terminal escapes stay text on every screen", async () => {
  const label = "\x1b[2J\x1b[41m\x07\n\u202e<b>";
  const named = { variable: label, flags: [label], components: { [label]: 1 } };
  const scatter = { auxiliary: label, points: [{ x: 1, y: 1, outlier: false }], n: 1, line: null };
  const { press, raw, text } = await open(
    [row(label, 50, named), row(label, 60, { ...named, estimator: label })],
    {
      summary: [label],
      flags: { [label]: label },
      options: { sample: label },
      outlines: [square(label, 0, 0)],
      variables: [{ variable: label, rSquared: null, scatter }],
    },
    { warnings: [{ code: "note", message: label }] },
  );
  for (const key of [down, enter, esc, "t", esc, tab, "/", esc, tab, tab, tab, tab]) {
    await press(key);
    expect(text()).toContain("\\x1b[2J");
    expect(text().split("\n")).toHaveLength(24);
    for (const code of ["\x1b[2J", "\x1b[41m", "\x07", "\u202e"]) expect(raw()).not.toContain(code);
  }
  expect(text()).toContain("[6 Warnings (1)]");
});

test("? lists the keys of the view, and a damaged view leaves the others in use", async () => {
  const { press, text } = await open(counties, { variables: [{ scatter: { points: [null] } }] });
  await press("?");
  expect(text()).toMatch(/s +sort[\s\S]*\/ +filter/);
  await press("?", "2");
  expect(text()).toContain("This cannot be shown");
  await press("1");
  expect(orderIn(text())).toHaveLength(5);
});
