export { planChances } from "./chances";
export { listedMoments, listedRatio } from "./listing";
export { begin } from "./memory";
export { hitCovariance, logMiss, networkSums } from "./probabilities";
export { productMoments, productRatio } from "./products";
