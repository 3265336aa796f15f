// The floor for a station: only reads the lines of the serial ports that it is given.
import { ReadlineParser } from "@serialport/parser-readline";
import { SerialPort } from "serialport";

for (const path of process.argv.slice(2)) {
  const port = new SerialPort({ path, baudRate: 9600 }, (error) => console.error(error ?? `listening to ${path}`));
  port.pipe(new ReadlineParser()).on("data", () => {});
}
