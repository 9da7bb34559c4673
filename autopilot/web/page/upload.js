// Sends a file to the pilot, and counts the seconds that a small computer takes over it.

import { $, write } from "./dom.js";

const UPLOAD_MS = 60000;

/** Gives the pilot's answer, or throws an error that is fit to show. */
export async function upload(link, route, file) {
  const began = Date.now();
  const report = () => write("progress-text", `Reading ${file.name}: ${Math.round((Date.now() - began) / 1000)} s`);
  const timer = setInterval(report, 500);
  report();
  $("progress").hidden = false;
  try {
    return await link.ask(route, { name: file.name, base64: await base64(file) }, UPLOAD_MS);
  } finally {
    clearInterval(timer);
    $("progress").hidden = true;
  }
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}
