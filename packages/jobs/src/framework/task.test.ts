import { expect, test } from "vitest";
import { inOrder } from "./task.ts";

test("outputs that come late or twice are collected once, in order", () => {
  const collected = [];
  const outputs = inOrder((output) => collected.push(output));
  for (const index of [2, 0, 2, 0, 1, 3, 1]) outputs.accept("abcd"[index], index);
  expect(collected).toEqual(["a", "b", "c", "d"]);
});
