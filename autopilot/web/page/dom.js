// Names come from routes and sentences, so nothing on the page is ever parsed as markup.

export const $ = (id) => document.getElementById(id);
export const all = (selector) => [...document.querySelectorAll(selector)];

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function write(id, text) {
  const element = $(id);
  if (element.textContent !== text) element.textContent = text;
}

const SMALLEST_PX = 9;
const fitted = new WeakMap();

/** Shrinks an element's text until none is cut off. A boat's screen cannot be scrolled with wet hands. */
export function fit(element) {
  const key = `${element.textContent} ${element.dataset.unit} ${element.parentElement.clientWidth} ${innerHeight}`;
  if (fitted.get(element) === key) return;
  fitted.set(element, key);
  element.style.fontSize = "";
  const overflows = () => element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight + 3;
  for (let size = parseFloat(getComputedStyle(element).fontSize); overflows() && size > SMALLEST_PX; ) {
    size *= 0.94;
    element.style.fontSize = `${size}px`;
  }
}

const drawnFrom = new Map();

/** Rebuilds a list only when its data changes, since a tap on a replaced button is lost. */
export function fill(id, data, build) {
  const key = JSON.stringify(data);
  if (drawnFrom.get(id) === key) return;
  drawnFrom.set(id, key);
  $(id).replaceChildren(...build(data));
}

export function remember(key, value) {
  try {
    if (value !== undefined) localStorage.setItem(key, value);
    return localStorage.getItem(key);
  } catch {
    return value ?? null;
  }
}

/** A view that has no tab of its own lights that of the one which leads to it. */
export function show(view, under = view) {
  document.body.dataset.view = view;
  for (const tab of all("nav button")) tab.setAttribute("aria-current", tab.dataset.show === under);
}
