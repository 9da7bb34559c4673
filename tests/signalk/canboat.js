// With `read`, prints what canboatjs makes of each line on standard input, or null.
// With `write`, takes a list of messages and prints each in every form that canboatjs can write.
const canboat = require("@canboat/canboatjs");

const input = require("fs").readFileSync(0, "latin1");

function read(lines) {
  const parser = new canboat.FromPgn({ littleEndianMXPGN: true, resolveEnums: false });
  parser.on("error", () => {});
  return lines.map((line) => {
    try {
      return parser.parseString(line) ?? null;
    } catch {
      return null;
    }
  });
}

const write = (message) => ({
  plain: [canboat.pgnToActisenseSerialFormat(message)],
  raw: canboat.pgnToYdgwFullRawFormat(message),
  actisense: [canboat.pgnToActisenseN2KAsciiFormat(message)],
  pcdin: [canboat.pgnToPCDIN(message)],
  angstrom: canboat.pgnToCandump1(message),
  candump: canboat.pgnToCandump2(message),
  "candump-log": canboat.pgnToCandump3(message),
});

const answer = process.argv[2] === "read" ? read(input.split("\n")) : JSON.parse(input).map(write);
process.stdout.write(JSON.stringify(answer, (_, v) => (typeof v === "bigint" ? Number(v) : v)));
