export * from "./closed-forms.ts";
export * from "./design.ts";
export * from "./estimators.ts";
export * from "./experiment.ts";
export * from "./stratum-moments.ts";
export * from "./target-size.ts";
