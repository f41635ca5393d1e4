/** The sheets that follow the rows in a workbook of ours. They are no table to read, so reading it back offers no choice. */
export const noteSheets = {
  accuracy: "Accuracy",
  matrix: "Error matrix",
  disagreements: "Disagreements",
  points: "Points",
  transitions: "Transitions",
  warnings: "Warnings",
  method: "Method",
} as const;
