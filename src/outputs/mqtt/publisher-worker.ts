import { parentPort, workerData } from "node:worker_threads";
import { take } from "rxjs";
import { openDatabase } from "../../store/database.js";
import { Publisher } from "./publisher.js";
import type { PublisherJob, PublisherNews } from "./publisher-thread.js";

const { databasePath, stopIfRefused, ...options }: PublisherJob = workerData;
const post = (news: PublisherNews): void => parentPort?.postMessage(news);

const db = openDatabase(databasePath);
const publisher = new Publisher(db, {
  ...options,
  tell: (message) => post({ kind: "note", message }),
  onRefused: stopIfRefused ? ({ message }) => post({ kind: "refused", message }) : undefined,
});
publisher.upToDate$.pipe(take(1)).subscribe(() => post({ kind: "up-to-date" }));

parentPort?.once("message", async () => {
  await publisher.close();
  db.close();
  process.exit();
});
