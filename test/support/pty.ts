import { execFileSync } from "node:child_process";
import { start } from "./cli.js";

/** A serial device at `path`, made by socat. `send` is the tag's side of the wire, and `output.stdout` what it was sent. */
export async function plugIn(path: string) {
  const socat = start("socat", ["-d", "-d", `PTY,link=${path},raw,echo=0`, "STDIO"]);
  socat.child.stdin.on("error", () => {});
  await socat.until(/starting data transfer loop/);
  return {
    ...socat,
    send: (bytes: string | Buffer) => new Promise((done) => socat.child.stdin.write(bytes, done)),
    baud: () => Number(execFileSync("stty", ["-F", path, "speed"], { encoding: "utf8" })),
    unplug: async () => {
      socat.child.kill("SIGTERM");
      await socat.exited;
    },
  };
}
