import { runJob } from "../../../framework/run-job.ts";
import { estimateSmallArea } from "../../jobs.ts";

/** A simulated region of 240 segments, with a new map and a new crop in each year. */
export function landOf(year) {
  return Array.from({ length: 240 }, (_, i) => {
    const x = ((i * 37 + year * (i % 5) * 11) % 50) + 5;
    const wheat = 0.8 * x + ((i * 53) % 23) + year * ((i * 29) % 7);
    return {
      segment: i + 1,
      county: "ABCDEF"[i % 6],
      district: i % 6 < 2 ? "west" : "east",
      stratum: i < 140 ? "a" : "b",
      x,
      wheat,
    };
  });
}

/** Each year, `steps` segments of each stratum leave the sample. The second stratum's sample grows by one. */
export function sampleOf(year, steps = [4, 3]) {
  const land = landOf(year);
  return [
    ...Array.from({ length: 20 }, (_, k) => land[((steps[0] * year + k) * 11) % 140]),
    ...Array.from({ length: 12 + year }, (_, k) => land[140 + (((steps[1] * year + k) * 7) % 100)]),
  ];
}

export function frameOf(year) {
  const cells = new Map();
  for (const { county, district, stratum, x } of landOf(year)) {
    const cell = cells.get(county + stratum) ?? { county, district, stratum, size: 0, x: 0 };
    cells.set(county + stratum, { ...cell, size: cell.size + 1, x: cell.x + x });
  }
  return [...cells.values()];
}

export function estimateYear(year, options = {}) {
  const columns = {
    area: "county",
    stratum: "stratum",
    y: "wheat",
    x: "x",
    frameSize: "size",
    frameTotal: "x",
  };
  return runJob(estimateSmallArea, {
    sample: sampleOf(year),
    frame: frameOf(year),
    ...columns,
    keepReports: true,
    ...options,
  });
}
