import type { Frame } from "../model/frame.js";

function isFrame(value: object): value is Frame {
  return "marks" in value && "seq" in value && "channels" in value;
}

/**
 * A stage's state that can be stepped or finished without touching the original. It is `structuredClone`, except that
 * frames are shared, since nothing writes to one: so it costs next to nothing however many samples are held.
 */
export function copyState<State>(state: State, copies = new Map<unknown, unknown>()): State {
  if (typeof state !== "object" || state === null || isFrame(state)) return state;
  if (!copies.has(state)) copies.set(state, copyParts(state, copies));
  return copies.get(state) as State;
}

function copyParts(state: object, copies: Map<unknown, unknown>): object {
  if (ArrayBuffer.isView(state)) return (state as Float64Array).slice();
  if (Array.isArray(state)) return state.map((item) => copyState(item, copies));
  if (state instanceof Map) return new Map([...state].map(([key, item]) => [key, copyState(item, copies)]));
  const copy: Record<string, unknown> = { ...state };
  for (const name in copy) copy[name] = copyState(copy[name], copies);
  return copy;
}

/** The bytes in a state's typed arrays, which are nearly all of a large one. */
export function stateBytes(state: unknown): number {
  if (typeof state !== "object" || state === null) return 0;
  if (ArrayBuffer.isView(state)) return state.byteLength;
  return Object.values(state).reduce((sum: number, part) => sum + stateBytes(part), 0);
}
