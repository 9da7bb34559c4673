// Questions and answers to the crew. Neither is modal, because standby must stay within reach.

import { $, make, write } from "./dom.js";

const TOAST_MS = 5000;
const UNANSWERED_MS = 20000;
const DEAF_MS = 400; // A double tap, or a drop of water, must not answer the question it raised.
let toastTimer, settle;

export function tell(text) {
  write("toast", text);
  $("toast").hidden = !text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("toast").hidden = true), TOAST_MS);
}

/** Gives the index of the answer that is chosen, or null. */
export function ask(question, answers, { listed = false, patient = false, details = [] } = {}) {
  dismiss();
  return new Promise((resolve) => {
    const askedAt = performance.now();
    const timer = patient ? null : setTimeout(dismiss, UNANSWERED_MS);
    settle = (choice) => {
      clearTimeout(timer);
      $("sheet").hidden = true;
      settle = null;
      resolve(choice);
    };
    const button = (text, choice) =>
      make("button", { onclick: () => performance.now() - askedAt > DEAF_MS && settle(choice) }, text);
    write("question", question);
    $("details").replaceChildren(...details.map((text) => make("li", {}, text)));
    $("answers").classList.toggle("listed", listed);
    $("answers").replaceChildren(button("Back", null), ...answers.map(button));
    $("sheet").hidden = false;
    $("sheet").scrollTop = 0;
  });
}

export const dismiss = () => settle?.(null);
export const agree = async (question, yes) => (await ask(question, [yes])) !== null;
