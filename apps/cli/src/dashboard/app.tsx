import { setTimeout } from "node:timers/promises";
import type { JobPool } from "@areaframe/runner";
import { Text, useApp, useStdout } from "ink";
import { type ReactElement, useEffect, useRef, useState } from "react";
import { explain, type Notice, PlaceContext, type Session, SessionContext } from "./session.ts";
import { Home } from "./setup/home.tsx";
import { Help } from "./ui/help.tsx";
import { type Controls, isCharacter, useKeys } from "./ui/keys.ts";
import { Question } from "./ui/question.tsx";
import { Safeguard } from "./ui/safeguard.tsx";

export interface AppProps {
  pool: JobPool;
  colorDepth: number;
  /** A screen to open over the first menu. */
  first?: ReactElement;
  record(line: string): void;
}

const quitQuestion = "Quit anyway?";
const smallest = { columns: 50, rows: 14 };

function useSize(): { columns: number; rows: number } {
  const stdout = useStdout().stdout as NodeJS.WriteStream & { height?: number };
  const [, setResizes] = useState(0);
  useEffect(() => {
    const redraw = (): void => setResizes((count) => count + 1);
    stdout.on("resize", redraw);
    return () => void stdout.off("resize", redraw);
  }, [stdout]);
  return { columns: stdout.columns, rows: stdout.height ?? 24 };
}

/** A stack of screens, of which the top one is in sight, and the keys that work on all of them. */
export function App({ pool, colorDepth, first, record }: AppProps): ReactElement {
  const { exit } = useApp();
  const { columns, rows } = useSize();
  const opened = useRef(0);
  const [stack, setStack] = useState(() =>
    [<Home key="home" />, ...(first ? [first] : [])].map((screen, i) => ({ screen, id: -i })),
  );
  const [notice, notify] = useState<Notice>();
  const [losses] = useState(() => new Map<number, string>());
  const [forms] = useState<Session["forms"]>(() => new Map());
  const controls = useRef<Controls>({ keys: [] });

  const open = (screen: ReactElement): void => {
    const id = ++opened.current;
    setStack((screens) => [...screens, { screen, id }]);
  };
  const close = (): void => setStack((screens) => screens.slice(0, Math.max(1, screens.length - 1)));
  const top = stack[stack.length - 1].screen;
  const leave = (loss: string | undefined, question: string, go: () => void): void => {
    if (loss === undefined) go();
    else open(<Question key={question} text={`${loss} ${question}`} onYes={go} />);
  };

  const isBehind = useKeys(async (key) => {
    notify(undefined);
    const { keys, onType } = controls.current;
    const binding = keys.find(({ on }) => on.includes(key));
    try {
      if (binding) await binding.run(key);
      else if (key === "?" && top.type !== Help) open(<Help controls={controls.current} />);
      else if (onType && isCharacter(key)) onType(key);
      else if (key === "escape" || key === "?") leave(losses.get(stack.length - 1), "Leave it?", close);
      else if (key === "ctrl-c" && top.key === quitQuestion) exit();
      else if (key === "q" || key === "ctrl-c") leave([...losses.values()].pop(), quitQuestion, () => exit());
    } catch (error) {
      notify({ text: explain(error), isFault: true });
    }
  });

  const keyLines = columns < 140 ? 2 : 1;
  const session: Session = {
    ...{ pool, colorDepth, record, notice, notify, open, close, losses, forms, keyLines, isBehind },
    hasColor: colorDepth >= 8,
    width: Math.max(smallest.columns, columns),
    height: Math.max(smallest.rows, rows) - 1 - keyLines,
    async whileBusy(text, work) {
      notify({ text });
      // The work may hold this thread, so the notice is drawn first.
      await setTimeout(20);
      return work().finally(() => notify(undefined));
    },
    takeKeys(given) {
      controls.current = given;
    },
  };
  const isTooSmall = columns < smallest.columns || rows < smallest.rows;
  return (
    <SessionContext value={session}>
      {isTooSmall && (
        <Text>{`Enlarge the window to ${smallest.columns}×${smallest.rows}.${"\n ".repeat(rows)}`}</Text>
      )}
      {stack.map(({ screen, id }, depth) => (
        <PlaceContext key={id} value={{ depth, isShown: !isTooSmall && depth === stack.length - 1 }}>
          <Safeguard>{screen}</Safeguard>
        </PlaceContext>
      ))}
    </SessionContext>
  );
}
