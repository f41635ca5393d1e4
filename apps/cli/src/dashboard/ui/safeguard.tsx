import { Component, type ReactNode } from "react";
import { paragraph } from "./line.ts";
import { Pager } from "./pager.tsx";

/** Keeps a screen that cannot be drawn from taking with it the rest, and any result not yet saved. */
export class Safeguard extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: String(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    const text = `This cannot be shown. If the result was saved and then edited, run its job again. If not, please report this: ${this.state.failure}`;
    return <Pager draw={(width) => [[], ...paragraph(text, width)]} />;
  }
}
