/** What the dashboard lends each of its screens. */
import { AreaframeError } from "@areaframe/base";
import type { JobPool } from "@areaframe/runner";
import { createContext, type ReactElement, useContext, useLayoutEffect } from "react";
import type { Controls } from "./ui/keys.ts";

export interface Notice {
  text: string;
  isFault?: boolean;
}

export interface Session {
  pool: JobPool;
  /** Bits of colour, as Node counts them. */
  colorDepth: number;
  /** Whether there are colours enough for a ramp. Without them, pictures use shading. */
  hasColor: boolean;
  width: number;
  /** The lines that a screen has between its title and its keys. */
  height: number;
  /** The lines kept for the keys. */
  keyLines: number;
  /** Whether keys are waiting. Nothing is drawn until they are taken, or a held key would run on. */
  isBehind: boolean;
  /** Shown until the next key. */
  notice?: Notice;
  notify(notice: Notice): void;
  /** Shows a notice while files are read or written. */
  whileBusy<Value>(text: string, work: () => Promise<Value>): Promise<Value>;
  /** Puts a screen over the others, which keep their state. */
  open(screen: ReactElement): void;
  /** Takes away the top screen, with no question. */
  close(): void;
  /** Keeps a line to print once the dashboard is left. */
  record(line: string): void;
  /** Says where keys go. The screen in sight calls it. */
  takeKeys(controls: Controls): void;
  /** For each screen, by its depth, what would be lost by leaving it. */
  losses: Map<number, string>;
  /** What each form held when it was left, by what it first held. */
  forms: Map<object, Record<string, unknown>>;
}

export const SessionContext = createContext<Session | undefined>(undefined);

/** A screen's place in the stack. */
export const PlaceContext = createContext({ depth: 0, isShown: true });

export function useSession(): Session {
  return useContext(SessionContext) as Session;
}

/** While `loss` is given, leaving this screen or the dashboard asks first. */
export function useLossWarning(loss: string | undefined): void {
  const { losses } = useSession();
  const { depth } = useContext(PlaceContext);
  useLayoutEffect(() => {
    if (loss === undefined) return;
    losses.set(depth, loss);
    return () => void losses.delete(depth);
  }, [losses, depth, loss]);
}

export function explain(error: unknown): string {
  if (error instanceof AreaframeError) return error.message;
  const trace = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return `areaframe failed, through a fault of its own. Please report this: ${trace.replace(/\s+/g, " ")}`;
}
