// A browser makes no sound until the page has been touched.

const PATTERNS = {
  alarm: { notes: [1760, 1320, 1760, 1320], each: 0.2, loudness: 0.9 },
  lost: { notes: [660, 440], each: 0.25, loudness: 0.6 },
  call: { notes: [880, 1175], each: 0.12, loudness: 0.5 },
};
let audio = null;

export const silenced = () => audio?.state !== "running";

export function allowSound() {
  // Or an iPhone's ring switch would silence the alarms.
  if (navigator.audioSession) navigator.audioSession.type = "playback";
  audio ??= new AudioContext();
  if (silenced()) audio.resume();
}

export function sound(name) {
  if (silenced()) return;
  const { notes, each, loudness } = PATTERNS[name];
  const tone = new OscillatorNode(audio, { type: "square" });
  tone.connect(new GainNode(audio, { gain: loudness })).connect(audio.destination);
  notes.forEach((pitch, at) => tone.frequency.setValueAtTime(pitch, audio.currentTime + at * each));
  tone.start();
  tone.stop(audio.currentTime + notes.length * each);
  navigator.vibrate?.(notes.length * each * 1000);
}
