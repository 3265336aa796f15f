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

export function pushNumber(queue: NumberQueue, value: number): void {
  if (queue.tail === queue.values.length) {
    const waiting = queue.values.subarray(queue.head);
    queue.values = new Float64Array(2 * waiting.length + LEAST_ROOM);
    queue.values.set(waiting);
    queue.head = 0;
    queue.tail = waiting.length;
  }
  queue.values[queue.tail++] = value;
}
