/** A first-in, first-out queue of numbers, as plain data: `values` from `head` up to but not including `tail`. */
export interface NumberQueue {
  values: Float64Array;
  head: number;
  tail: number;
}

const LEAST_ROOM = 16;

export function numberQueue(): NumberQueue {
  return { values: new Float64Array(LEAST_ROOM), head: 0, tail: 0 };
}

function makeRoom(queue: NumberQueue, count: number): void {
  const waiting = queue.values.subarray(queue.head, queue.tail);
  queue.values = new Float64Array(2 * (waiting.length + count) + LEAST_ROOM);
  queue.values.set(waiting);
  queue.head = 0;
  queue.tail = waiting.length;
}

export function pushNumber(queue: NumberQueue, value: number): void {
  if (queue.tail === queue.values.length) makeRoom(queue, 1);
  queue.values[queue.tail++] = value;
}

export function pushNumbers(queue: NumberQueue, values: Float64Array): void {
  if (queue.tail + values.length > queue.values.length) makeRoom(queue, values.length);
  queue.values.set(values, queue.tail);
  queue.tail += values.length;
}
