import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{apps,packages}/*/src/**/*.test.{ts,tsx}", "test/**/*.test.ts"],
    // A guard against hangs on a slow machine. Speed is measured in benchmarks/, never here.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
