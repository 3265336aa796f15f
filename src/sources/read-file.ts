import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { Readable } from "node:stream";
import { type FileInput, NoRowsError } from "../formats/file-format.js";
import { fileFormatOf, namedFileFormat } from "../formats/file-formats.js";
import { netcdfFile } from "../formats/netcdf/netcdf-file.js";
import { withReadingWarnings } from "../formats/reading-warnings.js";
import { subsample } from "../formats/subsample.js";
import { parseDateFormat } from "../formats/time/date-format.js";
import { localToUtc } from "../formats/time/time-zone.js";
import { codeOf, DivestreamError, messageOf, UsageError } from "../model/errors.js";
import type { DecoderSettings } from "../model/line-settings.js";
import { printable } from "../model/printable.js";
import type { SourceEvent } from "../model/source-events.js";
import { diskInput } from "./file/disk-input.js";
import { checkText } from "./file/file-head.js";
import { PipeInput } from "./file/pipe-input.js";

type Events = AsyncIterable<SourceEvent>;

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: "no such file; check the path",
  ENOTDIR: "no such file; check the path",
  EACCES: "permission to read it is denied",
};

/** The error with the file's name in front, and fit for one line. A fault of the program's own is left as it is. */
function naming(path: string, error: unknown): unknown {
  if (!(error instanceof DivestreamError) && !(error instanceof Error && "syscall" in error)) return error;
  const message = printable(`${path === "-" ? "stdin" : path}: ${SYSTEM_FAULTS[codeOf(error)] ?? messageOf(error)}`);
  return new (error instanceof UsageError ? UsageError : DivestreamError)(message, { cause: error });
}

function openInput(input: FileInput, settings: DecoderSettings): Promise<Events> {
  if (!netcdfFile.recognises(input)) checkText(input);
  return fileFormatOf(input, settings).open(input, settings);
}

async function openDisk(path: string, sizeBytes: number, settings: DecoderSettings): Promise<Events> {
  const input = await diskInput(path, sizeBytes);
  const events = await openInput(input, settings);
  await input.verify();
  if (netcdfFile.recognises(input)) return events;
  return (async function* (): Events {
    let fraction = 0;
    for await (const event of events) {
      yield event;
      if (event.kind !== "samples" || input.fractionRead() <= fraction) continue;
      fraction = input.fractionRead();
      yield { kind: "progress", fraction };
    }
  })();
}

async function openPipe(
  stream: Readable,
  settings: DecoderSettings,
  onBytes?: (chunk: Uint8Array) => void,
): Promise<Events> {
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const chunk of stream) {
      onBytes?.(chunk);
      yield chunk;
    }
  }
  async function* closing(events: Events): Events {
    try {
      yield* events;
    } finally {
      stream.destroy();
    }
  }
  const pipe = new PipeInput(chunks());
  for (;;) {
    let more = false;
    try {
      const input = await pipe.gather();
      more = pipe.gathering;
      return closing(await openInput(input, settings));
    } catch (error) {
      if (error instanceof NoRowsError && more) continue;
      stream.destroy();
      throw error;
    }
  }
}

async function openPath(
  path: string,
  settings: DecoderSettings,
  onBytes?: (chunk: Uint8Array) => void,
): Promise<Events> {
  if (path === "-") return openPipe(process.stdin, settings, onBytes);
  const found = await stat(path);
  if (found.isDirectory()) throw new DivestreamError("it is a folder; name the files in it");
  if (found.isFile()) return openDisk(path, found.size, settings);
  if (found.isCharacterDevice() && !/^\/dev\/(stdin|null|fd\/)/.test(path))
    throw new DivestreamError("it is a device; use listen for a serial port");
  return openPipe(createReadStream(path), settings, onBytes);
}

/**
 * Recognises a file, or stdin for `-`, and returns its events, to be iterated once. Whatever refuses the file is thrown
 * from here, before any sample, and a regular file is not held open until its events are iterated.
 * `onBytes` is given the bytes of a pipe, which cannot be read again.
 */
export async function openFile(
  path: string,
  settings: DecoderSettings,
  onBytes?: (chunk: Uint8Array) => void,
): Promise<Events> {
  namedFileFormat(settings);
  parseDateFormat(settings.dateFormat);
  localToUtc(settings.timeZone);
  const events = await openPath(path, settings, onBytes).catch((error) => {
    throw naming(path, error);
  });
  return (async function* (): Events {
    try {
      yield* withReadingWarnings(settings.subsample ? subsample(events, settings.subsample) : events, settings);
    } catch (error) {
      throw naming(path, error);
    }
  })();
}
