// Parses each AsyncAPI document that is named, and fails if any has an error.
const fs = require("node:fs");
const { Parser } = require("@asyncapi/parser");

async function main(files) {
  if (files.length === 0) throw new Error("No document was named.");
  for (const file of files) {
    const { document, diagnostics } = await new Parser().parse(fs.readFileSync(file, "utf8"));
    const errors = diagnostics.filter((diagnostic) => diagnostic.severity === 0);
    if (!document || errors.length > 0) {
      throw new Error(`${file} is not valid:\n${JSON.stringify(errors, null, 2)}`);
    }
    console.log(`${file}: valid, with ${document.operations().length} events`);
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
