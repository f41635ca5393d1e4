/** One `count` of a national register of fields. It runs only when it is named, and needs 3 GB of disk. */
import { countOf } from "@areaframe/base";
import { atMost } from "../counting.ts";
import { describeTiming, type Workload } from "../harness.ts";
import { timeRegister } from "../register.ts";

const mostMegabytes = 3000;
/** Ten times the work, with a fifth to spare. */
const mostTimes = 12;

export const run: Workload = async function* () {
  const name = "5,000,000 fields from a GeoPackage, by coverage, saved as CSV";
  if (process.argv.length <= 2) {
    yield { name, figure: "not run: ask for it with npm run bench -- five-million" };
    return;
  }
  // The machine's speed drifts over the minute that the large run takes, so the small one is timed on both sides of it.
  const before = await timeRegister("scene", 3);
  const large = await timeRegister("tenfold", 1);
  const after = await timeRegister("scene", 3);
  const small = { ...before, seconds: (before.seconds + after.seconds) / 2 };
  yield {
    name: `${name} of ${countOf(large.rows, "row")}`,
    figure: describeTiming(large),
    target: `under ${mostMegabytes} MB`,
    met: large.megabytes < mostMegabytes,
  };
  yield atMost("time over that of a tenth of the fields and pixels", large, small, mostTimes, "seconds");
};
