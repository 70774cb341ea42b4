/** @import { Column } from "./types.js" */

/** @param {string} base64 */
export function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {Column} column */
export function unpacked(column) {
  const floats = new DataView(decoded(column.floats).buffer);
  const values = [];
  for (let at = 0; at < floats.byteLength; at += 4) {
    const value = floats.getFloat32(at, true) + column.offset;
    values.push(Number.isFinite(value) ? value : NaN);
  }
  return values;
}

/** @param {string} route @param {Record<string, string>} query */
export function address(route, query = {}) {
  return `${route}?${new URLSearchParams(query)}`;
}

/**
 * Throws the server's own message if it refuses.
 *
 * @template T
 * @param {string} route
 * @param {Record<string, string>} query
 * @returns {Promise<T>}
 */
export async function ask(route, query = {}) {
  const response = await fetch(address(`api/${route}`, query)).catch(() => {
    throw new Error("The server does not answer. Start ngrc serve again.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}
