/**
 * How many milliseconds a test waits for anything. It only guards against a hang, so it is far more than a busy machine
 * needs. `expect.poll` and pages have it by default: give no wait a limit of its own, and never sleep.
 */
export const patience = 150_000;
