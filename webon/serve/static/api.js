// Requests to webon's own server. A failure is an Error with the library's message.

import { el } from "./dom.js";

async function send(path, query = {}, options = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  let response;
  try {
    response = await fetch(`/api/${path}?${new URLSearchParams(given)}`, options);
  } catch {
    throw new Error("webon is not answering. Start `webon serve` again; nothing is lost.");
  }
  if (response.ok) return response;
  const details = await response.json().catch(() => ({ error: `the server answered with status ${response.status}` }));
  throw Object.assign(new Error(details.error), { details, status: response.status });
}

export const get = async (path, query) => (await send(path, query)).json();

export async function post(path, content = {}, query = {}) {
  const isFile = content instanceof Blob;
  const headers = { "X-Webon": "1", "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  return (await send(path, query, { method: "POST", headers, body: isFile ? content : JSON.stringify(content) })).json();
}

export async function download(path, query, filename) {
  const href = URL.createObjectURL(await (await send(path, query)).blob());
  el("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
