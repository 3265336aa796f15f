import { DivestreamError } from "../model/errors.js";
import type { DecoderSettings } from "../model/line-settings.js";
import type { SourceEvent } from "../model/source-events.js";

/** A file or a pipe, already decompressed, and with UTF-16 turned into UTF-8. Its start has been read. */
export interface FileInput {
  /** The first bytes. */
  head: Buffer;
  /** The whole lines among them. */
  lines: string[];
  /** Whether `head` is all there is. */
  complete: boolean;
  /** Whether more may be a long time coming, so that samples should be handed on at once. */
  live: boolean;
  /** Set when the bytes are those of a file on disk, as they stand. */
  file?: { path: string; sizeBytes: number };
  /** Reads from the start, any number of times. A pipe has to keep what is scanned, so it may refuse. */
  scan(): AsyncIterable<Buffer>;
  /** Reads from the start, for the last time. */
  stream(): AsyncIterable<Buffer>;
}

/** Reads files of one layout. */
export interface FileReader {
  /** The name that `--format` takes. */
  name: string;
  description: string;
  /** Throws whatever refuses the file. The events that it returns hold nothing open until they are iterated. */
  open(input: FileInput, settings: DecoderSettings): Promise<AsyncIterable<SourceEvent>>;
}

/** A layout that can be told from a file's start. */
export interface FileFormat extends FileReader {
  recognises(input: FileInput): boolean;
}

/** No samples were found among the first lines. From a pipe, they may be yet to come. */
export class NoRowsError extends DivestreamError {}
