import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { Processor } from "./processor.js";
import type { StageReply, StageRequest, StageThreadData } from "./stage-thread.js";

const { settings, snapshot }: StageThreadData = workerData;
const processor = new Processor(settings, snapshot);
const port = parentPort as MessagePort;

port.on("message", (request: StageRequest) => {
  if (request !== "give-back") processor.feed(request);
  const reply: StageReply = {
    results: processor.results.splice(0),
    position: processor.position,
    snapshot: request === "give-back" ? processor.snapshot() : undefined,
  };
  port.postMessage(reply);
});
