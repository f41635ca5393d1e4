import { countOf, formatNumber, unpackError } from "@areaframe/base";
import { findJob } from "@areaframe/jobs";
import { fit } from "@areaframe/report/text";
import { type BatchFolder, type BatchJob, readBatchFolder } from "@areaframe/runner";
import { type ReactElement, useEffect, useState } from "react";
import { ResultScreen } from "../result/result-screen.tsx";
import { useSession } from "../session.ts";
import { optionsFrom } from "../setup/paths.ts";
import { placeIn, useCursor } from "../ui/cursor.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { bold, colors, dim, type Line, padded, paragraph } from "../ui/line.ts";
import { Screen } from "../ui/screen.tsx";
import { Failure } from "./failure.tsx";

interface BatchListProps {
  folder: string;
  initial: BatchFolder;
  /** Where the jobs' own paths start. */
  inputFolder?: string;
  /** The ids of the jobs whose results carry warnings. */
  warned?: string[];
  /** What the run itself warned of. */
  warnings?: string[];
}

const stateColors = { done: colors.good, failed: colors.fault, pending: colors.caution };

/** The jobs in a batch's folder. While another process runs the batch, the list follows it. */
export function BatchList({
  folder,
  initial,
  inputFolder = ".",
  warned,
  warnings = [],
}: BatchListProps): ReactElement {
  const { width, height, open } = useSession();
  const [batch, setBatch] = useState(initial);
  const [onlyFailed, setOnlyFailed] = useState(false);
  useEffect(() => {
    if (!batch.isRunning) return;
    // A folder that is caught in the middle of a change is read again a second later.
    const timer = setInterval(() => readBatchFolder(folder).then(setBatch, () => {}), 1000);
    return () => clearInterval(timer);
  }, [folder, batch.isRunning]);

  const inState = (wanted: BatchJob["state"]): BatchJob[] =>
    batch.jobs.filter(({ state }) => state === wanted);
  const words = {
    done: "done",
    failed: "failed",
    pending: batch.isRunning ? "still running" : "left for the next run",
  };
  const counts = (["done", "failed", "pending"] as const).flatMap((state) =>
    inState(state).length ? `${formatNumber(inState(state).length)} ${words[state]}` : [],
  );
  const head = [
    [bold(`${countOf(batch.jobs.length, "job")}: ${counts.join(", ")}.`)],
    ...(warnings.length ? paragraph(warnings.join(" "), width, { color: colors.caution }, 4) : []),
    [],
  ];
  const shown = onlyFailed ? inState("failed") : batch.jobs;
  const room = height - head.length - 3;
  const cursor = useCursor(shown, room);
  const { item } = cursor;

  const nameOf = ({ id, line }: BatchJob): string => id ?? `line ${line}`;
  const show = (): void => {
    if (item?.error) open(<Failure name={nameOf(item)} error={unpackError(item.error)} />);
    if (item?.state !== "done") return;
    const result = batch.result(nameOf(item));
    const options = optionsFrom(inputFolder, findJob(result.job), result.details.options);
    open(<ResultScreen result={result} options={options} name={nameOf(item)} />);
  };
  const draw = (job: BatchJob): Line => [
    { text: fit(job.state, 9), color: stateColors[job.state] },
    `${fit(nameOf(job), Math.min(48, width - 44))}  `,
    dim(fit(job.job ?? "", 23)),
    { text: job.id !== null && warned?.includes(job.id) ? "warned" : "", color: colors.caution },
  ];
  const keys: Binding[] = [...cursor.keys, { on: ["enter"], hint: ["enter", "open"], run: show }];
  if (onlyFailed || inState("failed").length)
    keys.push(bind("f", onlyFailed ? "all jobs" : "failures only", () => setOnlyFailed(!onlyFailed)));
  const lines = [
    ...head,
    ...padded(cursor.lines(draw), room),
    [dim(`  ${placeIn(shown.length, cursor.index)}`)],
    ...paragraph(item?.error?.message ?? "", width, { color: colors.fault }, 2),
  ];
  return <Screen title={`batch results in ${folder}`} lines={lines} keys={keys} />;
}
