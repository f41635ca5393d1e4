import { warningsBefore } from "@areaframe/base";
import type { ReactElement } from "react";
import { explain } from "../session.ts";
import { colors, paragraph } from "../ui/line.ts";
import { Pager } from "../ui/pager.tsx";

export function Failure({ name, error }: { name: string; error: unknown }): ReactElement {
  return (
    <Pager
      title={`${name} failed`}
      draw={(width) => [
        [],
        ...paragraph(explain(error), width, { color: colors.fault }),
        ...warningsBefore(error).flatMap(({ message }) => [[], ...paragraph(`Warning: ${message}`, width)]),
      ]}
    />
  );
}
