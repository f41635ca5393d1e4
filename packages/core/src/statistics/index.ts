export * from "./estimate-row.ts";
export * from "./groups.ts";
export * from "./jackknife.ts";
export * from "./moments.ts";
export * from "./random.ts";
export * from "./student.ts";
export * from "./subsets.ts";
export * from "./sweep.ts";
