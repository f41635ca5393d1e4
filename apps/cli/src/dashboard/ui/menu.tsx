import { fit, widthOf } from "@areaframe/report/text";
import type { ReactElement } from "react";
import { useSession } from "../session.ts";
import { useCursor } from "./cursor.ts";
import { dim, type Line, padded, paragraph } from "./line.ts";
import { Screen } from "./screen.tsx";

export interface MenuItem {
  name: string;
  summary: string;
  /** Shown under the menu while the cursor is on the item. */
  description: string;
  screen: ReactElement;
}

/** A short list of screens to open. */
export function Menu({ title, items }: { title: string; items: MenuItem[] }): ReactElement {
  const { width, height, open } = useSession();
  const room = Math.min(items.length, height - 5);
  const cursor = useCursor(items, room);
  const { description, screen } = items[cursor.index];
  const nameWidth = Math.max(...items.map(({ name }) => widthOf(name))) + 2;
  const draw = ({ name, summary }: MenuItem): Line => [fit(name, nameWidth), dim(summary)];
  const lines = [
    [],
    ...padded(cursor.lines(draw), room),
    [dim(room < items.length && cursor.index < items.length - 1 ? "  ↓ more" : "")],
    ...paragraph(description, Math.min(width, 100), {}, height - room - 2),
  ];
  return (
    <Screen
      title={title}
      lines={lines}
      keys={[...cursor.keys, { on: ["enter"], hint: ["enter", "open"], run: () => open(screen) }]}
    />
  );
}
