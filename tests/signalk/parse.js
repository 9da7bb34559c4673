// For each sentence on standard input, prints Signal K's values by path, or null if it has none.
const Parser = require("@signalk/nmea0183-signalk");

const parser = new Parser();
const values = (sentence) => {
  try {
    const updates = parser.parse(sentence).updates.flatMap((update) => update.values);
    return Object.fromEntries(updates.map(({ path, value }) => [path, value]));
  } catch {
    return null;
  }
};
const sentences = require("fs").readFileSync(0, "latin1").split("\n");
process.stdout.write(JSON.stringify(sentences.map(values)));
