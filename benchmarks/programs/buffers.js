// Parses JSON on V8's heap, and compresses buffers, which malloc holds, on libuv's threads.
const fs = require("node:fs");
const { promisify } = require("node:util");
const gzip = promisify(require("node:zlib").gzip);

/** @type {{id: number}[]} */
const rows = JSON.parse(fs.readFileSync("rows.json", "utf8"));
const pages = Array.from({ length: 60 }, (_, page) =>
  Buffer.from(JSON.stringify(rows.slice(page * 500, page * 500 + 3000))),
);
Promise.all(pages.map((page) => gzip(page, { level: 1 }))).then((packed) =>
  console.log(packed.length),
);
