/**
 * Runs dist/command.cjs with the bytecode that V8 compiled for it in an earlier run, which is kept in dist/cache/.
 * The cache only saves time: whatever is wrong with it, the bundle is compiled as usual.
 */
const fs = require("node:fs");
const { createRequire } = require("node:module");
const { dirname, join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");
const { crc32 } = require("node:zlib");

const dist = join(__dirname, "../dist");
const checksumBytes = 4;

/**
 * The cached code, if it is whole and was made from the source that has this stamp. V8 checks neither: only that the
 * source has the same length, and that it has itself the same version and flags.
 * @param {string} path
 * @param {number} stamp
 * @returns {Buffer | undefined}
 */
function readCache(path, stamp) {
  try {
    const file = fs.readFileSync(path);
    const code = file.subarray(checksumBytes);
    return file.readUInt32LE() === crc32(code, stamp) ? code : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Writes the cache whole or not at all, as other runs may be reading it.
 * @param {string} path
 * @param {number} stamp
 * @param {Script} script
 * @returns {void}
 */
function writeCache(path, stamp, script) {
  const draft = `${path}.${process.pid}.partial`;
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    // Made first, so that a folder that cannot be written costs no more than this.
    fs.writeFileSync(draft, "");
    try {
      const code = script.createCachedData();
      const checksum = Buffer.alloc(checksumBytes);
      checksum.writeUInt32LE(crc32(code, stamp));
      fs.writeFileSync(draft, Buffer.concat([checksum, code]));
      fs.renameSync(draft, path);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  } catch {
    // The next run does without it too.
  }
}

/**
 * V8 compiles a function when it is first called, so each `purpose` has a cache of its own, saved as a run ends well.
 * @param {string} purpose
 * @returns {void}
 */
exports.runCommand = (purpose) => {
  const filename = join(dist, "command.cjs");
  const { size, mtimeMs } = fs.statSync(filename);
  // Node 21 and 22.0 to 22.1 have no crc32.
  const stamp = crc32?.(`${size} ${mtimeMs}`);
  const path = join(dist, "cache", `${purpose}-${process.version}-${process.arch}.bin`);
  const cachedData = stamp === undefined ? undefined : readCache(path, stamp);
  // The bundle is all ASCII, and this decodes it in half the time of UTF-8.
  const script = new Script(fs.readFileSync(filename, "latin1"), { filename, cachedData });
  if (stamp !== undefined && (!cachedData || script.cachedDataRejected))
    process.once("exit", (code) => code === 0 && writeCache(path, stamp, script));
  script.runInThisContext()(createRequire(filename), pathToFileURL(filename).href);
};
