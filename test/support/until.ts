import { vi } from "vitest";
import { patience } from "./patience.ts";

/** Repeats a check until it passes. Use this for `vi.waitFor`, which gives up after a second and cannot be configured. */
export function until(check) {
  return vi.waitFor(check, { timeout: patience, interval: 10 });
}
