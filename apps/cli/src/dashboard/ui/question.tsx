import type { ReactElement } from "react";
import { useSession } from "../session.ts";
import { colors, paragraph } from "./line.ts";
import { Screen } from "./screen.tsx";

/** Asks before something is lost. Only y agrees, so a stray Enter or q loses nothing. */
export function Question({ text, onYes }: { text: string; onYes(): unknown }): ReactElement {
  const { close, width } = useSession();
  const agree = (): unknown => {
    close();
    return onYes();
  };
  return (
    <Screen
      title="Are you sure?"
      lines={[[], ...paragraph(`${text} (y/n)`, width, { color: colors.caution, bold: true })]}
      onType={() => {}}
      keys={[
        { on: ["y", "Y"], hint: ["y", "yes"], run: agree },
        { on: ["n", "N", "escape"], hint: ["n", "no"], run: close },
      ]}
    />
  );
}
