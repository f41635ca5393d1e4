import type { Options } from "../framework/job.ts";
import { threads } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";

export const verifyOptions = {
  result: field.result("the result, as it was saved with --out RESULT.json"),
  files: field
    .files("its inputs, if they are not at their recorded paths; they are matched by contents or name")
    .optional(),
  threads,
};

export type VerifyOptions = Options<typeof verifyOptions>;
