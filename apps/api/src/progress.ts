/** How far each of the page's running jobs has come. The page names its request in a header, and asks by that name. */
import type { Progress } from "@areaframe/jobs";

export const runHeader = "Areaframe-Run";

export function progressPath(run: string): string {
  return `/page/progress/${run}`;
}

export class ProgressBoard {
  private readonly latest = new Map<string, Progress>();

  of(run: string): Progress | null {
    return this.latest.get(run) ?? null;
  }

  /** Keeps a request's progress for as long as its work lasts. */
  async follow<Value>(
    request: Request,
    work: (onProgress?: (progress: Progress) => void) => Promise<Value>,
  ): Promise<Value> {
    const run = request.headers.get(runHeader);
    if (!run) return work();
    let isOver = false;
    try {
      return await work((progress) => isOver || this.latest.set(run, progress));
    } finally {
      isOver = true;
      this.latest.delete(run);
    }
  }
}
