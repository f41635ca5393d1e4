import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { expectResult, post, smallEstimate, startNode } from "./support/api.ts";

test("serve stops with connections idle, and does not log a dropped upload as its fault", async () => {
  const { url, log, stop } = await startNode();
  onTestFinished(stop);
  const open = async (text) => {
    const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
    await once(socket, "connect");
    socket.write(text);
    return socket;
  };
  const head = "POST /v1/estimate/stratified HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n";
  for (const type of ["application/json", "multipart/form-data; boundary=x"]) {
    for (const rest of ["Content-Length: 900\r\n\r\n{", "Transfer-Encoding: chunked\r\n\r\n1\r\n{\r\n"]) {
      const socket = await open(`${head}Content-Type: ${type}\r\n${rest}`);
      await once(socket, "data");
      socket.destroy();
    }
  }
  const idle = await Promise.all(["", "GET /health HTTP/1.1\r\n"].map(open));
  await expectResult(post(`${url}/v1/estimate/stratified`, smallEstimate));
  const closed = idle.map((socket) => new Promise((resolve) => socket.resume().on("close", resolve)));
  const stopped = vi.fn();
  void Promise.all([stop(), ...closed]).then(stopped);
  // Left to Node, these would hold the server for a minute, so this one wait must be shorter.
  await expect.poll(() => stopped, { timeout: 50_000 }).toHaveBeenCalled();
  expect(log.slice(1)).toEqual([expect.stringMatching(/^Finishing/), "Stopped."]);
});
