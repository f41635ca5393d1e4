import { filledSheet, type Lead, type Source, same } from "../framework/lead.ts";

const isUnfinished: Source = { detail: "unitsToVisit" };

const survey: Lead["takes"] = {
  ...same(["y", "condition", "initial", "grid", "row", "col"]),
  ...same(["neighborhood", "neighbors", "neighborColumns", "id"]),
  frame: { option: "frame", unless: { option: "grid" } },
};

export const drawLeads: Lead[] = [
  {
    job: "draw adaptive",
    label: "List the units still to visit",
    advice: "Check --y and --condition, and run.",
    when: [isUnfinished],
    takes: { ...survey, sample: filledSheet },
  },
  {
    job: "estimate adaptive",
    label: "Estimate from this sample",
    advice: "Check the options, and run.",
    unless: isUnfinished,
    takes: { ...survey, sample: { saved: "csv" } },
  },
];
