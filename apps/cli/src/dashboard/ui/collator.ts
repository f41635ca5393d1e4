/** Orders names with the numbers in them by value, so that "map-2" comes before "map-10". */
export const collator: Intl.Collator = new Intl.Collator("en", { numeric: true });
