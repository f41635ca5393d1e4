/** How a routine on a pool's thread calls the functions, or services, of the thread that started it. */
import type { MessagePort } from "node:worker_threads";
import { type PackedError, unpackError } from "@areaframe/base";

export type Settled = { value: unknown } | { error: PackedError };

/** A question with no `id` wants no answer. */
export type Question = { id?: number; service: string; values: unknown[] };
export type Answer = { id: number } & Settled;

type Service = (...values: never[]) => unknown;
type ValuesOf<S> = S extends (...values: infer Values) => unknown ? Values : never;
type AnswerOf<S> = S extends (...values: never[]) => infer Value ? Awaited<Value> : never;

export interface Caller<Services> {
  ask<Name extends keyof Services & string>(
    service: Name,
    ...values: ValuesOf<Services[Name]>
  ): Promise<AnswerOf<Services[Name]>>;
  tell<Name extends keyof Services & string>(service: Name, ...values: ValuesOf<Services[Name]>): void;
}

export async function serve(services: object, { service, values }: Question): Promise<unknown> {
  return (services as Record<string, Service>)[service](...(values as never[]));
}

export function callerOn<Services>(port: MessagePort): Caller<Services> {
  const waiting = new Map<number, (answer: Answer) => void>();
  let asked = 0;
  port.on("message", (answer: Answer) => {
    waiting.get(answer.id)?.(answer);
    waiting.delete(answer.id);
  });
  return {
    tell: (service, ...values) => port.postMessage({ service, values } satisfies Question),
    async ask(service, ...values) {
      const id = asked++;
      port.postMessage({ id, service, values } satisfies Question);
      const answer = await new Promise<Answer>((resolve) => waiting.set(id, resolve));
      if ("error" in answer) throw unpackError(answer.error);
      return answer.value as never;
    },
  };
}
