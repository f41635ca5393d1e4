/** Writes examples/acreage: a small scene from the demo's simulator. Run it with `npx tsx`. */
import { mkdirSync, writeFileSync } from "node:fs";
import { simulateScene } from "@areaframe/demo";

const counties = ["Gove", "Trego", "Ellis", "Lane", "Ness", "Rush"];
const { files } = await simulateScene({ counties, side: 8, sampleSizes: [30, 18, 12], seed: 1 });
mkdirSync("examples/acreage", { recursive: true });
for (const { name, bytes } of files) writeFileSync(`examples/acreage/${name}`, bytes);
