import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { AreaframeError } from "@areaframe/base";
import { fileError } from "../files.ts";

export interface FolderLock {
  /** Throws if another run has taken the folder, as it may while this one is suspended. */
  assertHeld(): void;
  release(): void;
}

const lockName = /^\.lock-(\d+)-(.*)-[0-9a-f]{8}$/;
const thisHost = hostname().replace(/[^\w.-]/g, "_");
const millisecondsUntilStale = 30_000;
const tries = 4;

/**
 * Keeps a folder for one run. Each run leaves a file of its own and then looks for those of others, so two
 * can never both go on; and the file of a run that was killed is seen for what it is, with no wait.
 */
export async function lockFolder(folder: string): Promise<FolderLock> {
  const name = `.lock-${process.pid}-${thisHost}-${randomUUID().slice(0, 8)}`;
  const path = join(folder, name);
  for (let tried = 1; ; tried++) {
    try {
      writeFileSync(path, "");
    } catch (cause) {
      throw fileError("write", folder, cause);
    }
    const others = readdirSync(folder).filter((other) => other !== name && lockName.test(other));
    const holder = others.find((other) => isAlive(folder, other));
    if (!holder) {
      for (const other of others) rmSync(join(folder, other), { force: true });
      return hold(folder, path);
    }
    rmSync(path, { force: true });
    if (tried === tries) {
      const [, pid, host] = lockName.exec(holder) ?? [];
      const message = `Another batch is writing to ${folder} (process ${pid} on ${host}). Wait for it to end, or choose another folder.`;
      throw new AreaframeError("usage", message, { option: "out" });
    }
    // Two runs that start together both step back; the one that returns first goes on.
    await sleep(20 + Math.random() * 100);
  }
}

export function isLocked(folder: string): boolean {
  return readdirSync(folder).some((name) => lockName.test(name) && isAlive(folder, name));
}

function isAlive(folder: string, name: string): boolean {
  const [, pid, host] = lockName.exec(name) ?? [];
  const touched = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - touched > millisecondsUntilStale) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return host !== thisHost || process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function hold(folder: string, path: string): FolderLock {
  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // `assertHeld` reports a lock that has gone, before the next write.
    }
  }, millisecondsUntilStale / 10).unref();
  return {
    assertHeld() {
      if (existsSync(path)) return;
      const message = `${folder} was removed, or taken by another batch, while this one ran. Run the batch again.`;
      throw new AreaframeError("usage", message, { option: "out" });
    },
    release() {
      clearInterval(heartbeat);
      rmSync(path, { force: true });
    },
  };
}
