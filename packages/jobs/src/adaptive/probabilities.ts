export { intersectionProbability, jointIntersectionProbability } from "@areaframe/core/adaptive";
