// Runs before the first paint: one white frame would cost the crew their night vision.
try {
  document.documentElement.classList.toggle("night", localStorage.getItem("night") === "true");
} catch {
  // Storage is switched off.
}
