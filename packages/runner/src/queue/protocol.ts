/**
 * What a batch and its workers say to each other. The batch adds orders to one BullMQ queue; a worker pushes
 * its reply to the batch's own list. An order may be carried out twice, and only its first reply is used.
 * The outer fields of `Order` and `Reply` must stay as they are, so that any two releases can refuse each other.
 */
import { deserialize, serialize } from "node:v8";
import type { PackedError } from "@areaframe/base";
import type { Finished, JobRequest } from "../batch/batch-job.ts";
import type { Input } from "../batch/input-digests.ts";

export const queueName = "orders";
export const keyPrefix = "areaframe";

/** A batch's keys vanish this long after it last renewed them, and workers then drop its orders. */
export const secondsToLive = 60;

/** A hash that exists while the batch does, and holds the data that the parts of its jobs share. */
export function batchKey(batch: string): string {
  return `${keyPrefix}:batch:${batch}`;
}

export function repliesKey(batch: string): string {
  return `${batchKey(batch)}:replies`;
}

/** A job to run whole, unless it has parted work that would fill several groups of `groupSeconds`. */
export type WholeWork = { kind: "whole"; groupSeconds: number } & JobRequest;

/** Some parts of a task. `shared` is a field of the batch's hash, and `parts` is packed and in base64. */
export type GroupWork = { kind: "group"; folder: string; task: string; shared: string; parts: string };

export interface Order {
  batch: string;
  version: string;
  work: WholeWork | GroupWork;
}

export type WholeValue = Finished | { secondsPerPart: number };

/** `inputs` is what the worker read, for the batch to compare with what it sees itself. */
export type Answer<Value = unknown> = { inputs: Input[] } & ({ value: Value } | { error: PackedError });

/** `worker` gives its host and process, for messages. */
export type Reply<Value = unknown> = { order: string; worker: string } & Answer<Value>;

/** Bytes for anything that survives a structured clone, with every number kept to the last bit. */
export function pack(value: unknown): Buffer {
  return serialize(value);
}

export function unpack<Value>(bytes: Uint8Array): Value {
  return withOwnBuffers(deserialize(bytes)) as Value;
}

/** `deserialize` gives typed arrays that lie inside its input, where a clone's would each start their own buffer. */
function withOwnBuffers(value: unknown, done = new Map<unknown, unknown>()): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (done.has(value)) return done.get(value);
  const isTyped = ArrayBuffer.isView(value) && !(value instanceof DataView);
  done.set(value, isTyped ? Uint8Array.prototype.slice.call(value) : value);
  if (value instanceof Map) {
    for (const [key, item] of value) value.set(key, withOwnBuffers(item, done));
  } else if (!isTyped) {
    for (const [key, item] of Object.entries(value)) Reflect.set(value, key, withOwnBuffers(item, done));
  }
  return done.get(value);
}
