/** The sheets that follow the rows in a workbook of ours. They hold no data, so reading it back offers no choice. */
export const noteSheets = { warnings: "Warnings", method: "Method" } as const;
