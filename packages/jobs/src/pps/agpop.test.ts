/** Holds the tables of docs/methods/pps.md to the census that they were computed from. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import { findJob, runJob } from "../index.ts";

const test = testNeeding("../shared");
const page = readFileSync(join(root, "docs/methods/pps.md"), "utf8").replace(/ +/g, " ");
const items = ["acres", "largef", "smallf"];
const past = items.map((item) => `${item}87`);

async function evaluate(options) {
  const frame = { name: "agpop.csv", bytes: readFileSync(shared("data/tables/agpop.csv")) };
  const common = {
    size: "farms87",
    y: items.map((item) => `${item}92`),
    x: "farms92",
    minSize: 100,
    dropMissing: true,
  };
  return (await runJob(findJob("evaluate pps"), { frame, ...common, replicates: 2, ...options })).rows;
}

const cellOf = ({ cv, efficiency }) => `${(100 * cv).toFixed(1)}% (${efficiency.toFixed(2)})`;

function expectLine(title, rows, cell = cellOf) {
  expect(rows).toHaveLength(3);
  expect(page).toContain(`| ${title} | ${rows.map(cell).join(" | ")} |`);
}

test("the docs give the comparison of estimators and of PSUs", async () => {
  const states = { stratum: "region", psu: "state", substratifyBy: past };
  const rows = await evaluate({ ...states, psu: "state,county" });
  const find = (estimator, psu = "state", by = null) =>
    rows.filter((row) => row.estimator === estimator && row.psu === psu && row.substratifiedBy === by);
  expectLine("unbiased", find("unbiased"));
  expectLine("ratio to `farms92`", find("ratio"));
  expectLine("regression on `farms92`", find("regression"));
  expectLine("unbiased, with the county as PSU", find("unbiased", "county"));
  for (const by of past) {
    const own = find("substratified", "state", by);
    expectLine(`sub-stratified by \`${by}\``, own);
    expectLine("its bias", own, ({ bias, truth }) => `${((100 * bias) / truth).toFixed(1)}%`);
  }
  const toPast = await Promise.all(past.map((x) => evaluate({ ...states, x })));
  const ratios = toPast.map((all, i) => all.filter((row) => row.estimator === "ratio")[i]);
  expectLine("ratio to the same item in 1987", ratios);

  /* d <- na.omit(read.csv("agpop.csv")[c("region", "state", "farms87", "acres87", "acres92")])
     rowSums(sapply(split(d, d$region), function(s) {
       cum <- cumsum(tapply(s$farms87, s$acres87, sum))
       high <- s$acres87 > as.numeric(names(which.min(abs(cum - sum(s$farms87) / 2))))
       P <- xtabs(farms87 ~ state + high, s); y <- xtabs(acres92 ~ state + high, s); p <- rowSums(P) / sum(P)
       plain <- rowSums(y) / p; T <- ifelse(P[, 1] > 0 & P[, 2] > 0, (y / P) %*% colSums(P), plain)
       c(sum(p * (plain - sum(y))^2), sum(p * (T - sum(p * T))^2), sum(p * T) - sum(y)) })) */
  const [split] = find("substratified", "state", "acres87");
  expectClose(find("unbiased")[0].variance, 1.903822712587016e17);
  expectClose(split.variance, 1.1845945691868938e17);
  expectClose(split.bias, -83999054.41431777);
});

test("the docs give the comparison of stratifying items", async () => {
  const rows = await evaluate({ stratum: "state", psu: "county", stratifyBy: past, stratumCount: 200 });
  for (const by of past) {
    expectLine(
      `strata by \`${by}\``,
      rows.filter((row) => row.estimator === "unbiased" && row.stratifiedBy === by),
    );
  }
});
