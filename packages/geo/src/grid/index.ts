export { pickFeatures } from "./pick-features.ts";
