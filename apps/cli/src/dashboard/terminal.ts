import { Writable } from "node:stream";

const enter = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const leave = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the codes by which Ink erases its last frame.
const erasure = /^(?:\x1b\[\d*[AGK])+/;

/**
 * The alternate screen, as a stream of Ink's frames. It rewrites only the lines that changed, each at its own row,
 * and an empty frame leaves the last one in sight.
 * Given the terminal itself, Ink would clear it, and its scrollback, for every frame of full height.
 */
export class FullScreen extends Writable {
  private readonly terminal: NodeJS.WriteStream;
  private shown: string[] = [];
  private isOpen = true;

  constructor(terminal: NodeJS.WriteStream) {
    super({ decodeStrings: false });
    this.terminal = terminal;
    terminal.write(enter);
    terminal.on("resize", this.resize);
    process.on("exit", this.restore);
  }

  get columns(): number {
    return this.terminal.columns || 80;
  }

  /** Not called `rows`, from which Ink would tell that its frames fill the screen. */
  get height(): number {
    return this.terminal.rows || 24;
  }

  /** Gives back the screen and the cursor as they were. */
  readonly restore = (): void => {
    if (this.isOpen) this.terminal.write(leave);
    this.isOpen = false;
    this.terminal.off("resize", this.resize);
  };

  override _write(chunk: string, _encoding: string, done: () => void): void {
    const frame = chunk.replace(erasure, "");
    if (frame.trim() && this.isOpen) this.paint(frame.split("\n").slice(0, this.height));
    done();
  }

  private readonly resize = (): void => {
    const lines = this.shown.slice(0, this.height);
    this.shown = [];
    this.paint(lines);
    this.emit("resize");
  };

  private paint(lines: string[]): void {
    const changes = lines.map((line, i) => (line === this.shown[i] ? "" : `\x1b[${i + 1};1H\x1b[2K${line}`));
    this.shown = lines;
    this.terminal.write(`\x1b[?2026h${changes.join("")}\x1b[?2026l`);
  }
}
