/** The sheets that go with the rows in a workbook of ours. They are no table to read, so reading it back offers no choice. */
export const noteSheets = {
  answer: "Answer",
  accuracy: "Accuracy",
  matrix: "Error matrix",
  disagreements: "Disagreements",
  points: "Points",
  transitions: "Transitions",
  warnings: "Warnings",
  method: "Method",
} as const;
