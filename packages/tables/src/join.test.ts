import { expect, test } from "vitest";
import { joinIdentifiers } from "./join.ts";
import { warningLog } from "./testing/read.ts";

function join(from, to) {
  const { warn, messages } = warningLog();
  const { indices, names } = joinIdentifiers(
    { file: "sample", names: from },
    { file: "frame", names: to },
    warn,
  );
  return { indices: [...indices], names, messages };
}

test("equal names join in silence, and the others are left to the caller", () => {
  expect(join(["B", "X", "A"], ["A", "B", "C"])).toEqual({
    indices: [1, -1, 0],
    names: ["A", "B", "C"],
    messages: [],
  });
  expect(join(["1", "01"], ["01", "1"])).toMatchObject({ indices: [1, 0], messages: [] });
});

test.each([
  ["01001", "1001", "01001"],
  ["1001", "01001", "01001"],
  ["1001.0", "01001", "01001"],
  ["01001", "1001.0", "01001"],
  ["1001", "1001,00", "1001"],
  ["1e+05", "100000", "100000"],
  ["100000", "1e+05", "100000"],
  ["DE  WITT", "De Witt", "De Witt"],
])("%s joins %s with a warning, and is written %s", (from, to, written) => {
  const messages = [expect.stringContaining(`"${from}" in sample was joined to "${to}" in frame`)];
  expect(join([from], ["other", to])).toEqual({ indices: [1], names: ["other", written], messages });
});

test.each([
  ["1.1", "1.10"],
  ["1.000", "1"],
  ["1E3", "1000"],
  ["100", "1"],
  ["12345678901234567890", "12345678901234567891"],
])("%s does not join %s", (from, to) => {
  expect(join([from], [to]).indices).toEqual([-1]);
});

test("more than one match, on either side, is an error that names them", () => {
  expect(() => join(["1001"], ["01001", "001001"])).toThrow(/"1001" where frame has "01001" and "001001"/);
  expect(() => join(["01001", "1001"], ["01001"])).toThrow(/sample has "01001" and "1001"/);
});

test("accents that a spreadsheet has garbled, and labels of several columns, still join", () => {
  const to = { file: "frame", names: ["Doña Ana", "Łódź", "Peña", "Åland", "East × 1"] };
  const from = { file: "sheet", names: ["DoÃ±a Ana", "Å\x81Ã³dÅº", "Pe√±a", "Ãland", "east × 01"] };
  expect([...joinIdentifiers(from, to, () => {}).indices]).toEqual([0, 1, 2, -1, 4]);
});
