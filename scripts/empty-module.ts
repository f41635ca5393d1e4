/** Stands in for optional packages that a dependency imports and areaframe never calls. */
export default {};
