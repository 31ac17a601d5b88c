// Puts the module, the scripts, the style and the fonts into one page.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";
import subsetFont from "subset-font";

const OUT = "../target/web";

function range(first: number, last: number): string {
  return String.fromCodePoint(
    ...Array.from({ length: last - first + 1 }, (_, offset) => first + offset),
  );
}

const LATIN = range(0x20, 0x7e) + range(0xa0, 0xff) + "‘’“”–—…•";
const GREEK = range(0x391, 0x3c9);
const SIGNS = "↦⟹⇒→←↑↓↔∅⊎∪∩∈∉⊆⊂≤≥≠≡≈∞∀∃∧∨∘⊕⊗⊢⊤⊥−∗★○◀⟦⟧⟨⟩✓✗⏎─│├└";

/** Family, weight and style, the font that it is cut from, and the characters that it keeps. */
const FONTS: [string, string, string, string][] = [
  ["Hopau Text", "400-normal", "stix-two-text-latin", LATIN],
  ["Hopau Text", "400-italic", "stix-two-text-latin", LATIN],
  ["Hopau Greek", "400-normal", "stix-two-text-greek", GREEK],
  ["Hopau Greek", "400-italic", "stix-two-text-greek", GREEK],
  ["Hopau Signs", "400-normal", "stix-two-math-latin", SIGNS + "≜"],
  ["Hopau Sans", "400-normal", "inter-latin", LATIN + "↑↓"],
  ["Hopau Sans", "600-normal", "inter-latin", LATIN],
  ["Hopau Mono", "400-normal", "iosevka-latin", LATIN + GREEK + SIGNS],
  ["Hopau Mono", "700-normal", "iosevka-latin", LATIN + GREEK + SIGNS],
];

async function fontFace([family, face, font, characters]: (typeof FONTS)[number]): Promise<string> {
  const whole = readFileSync(
    `node_modules/@fontsource/${font.replace(/-\w+$/, "")}/files/${font}-${face}.woff`,
  );
  // The names that are kept give the copyright and the licence.
  const cut = await subsetFont(whole, characters, {
    targetFormat: "woff2",
    noLayoutClosure: true,
    preserveNameIds: [0, 13, 14],
  });
  const [weight = "", style = ""] = face.split("-");
  const source = `url(data:font/woff2;base64,${cut.toString("base64")})`;
  return `@font-face{font-family:"${family}";font-weight:${weight};font-style:${style};src:${source}}\n`;
}

async function bundle(entry: string, define: Record<string, string> = {}): Promise<string> {
  const target = ["chrome111", "firefox121", "safari16.4"];
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target,
    define,
  });
  return outputFiles.map((file) => file.text).join("");
}

let fonts = "";
for (const font of FONTS) fonts += await fontFace(font);
const script = await bundle("src/main.ts", {
  WORKER: JSON.stringify(await bundle("src/worker.ts")),
});
const pieces: Record<string, string> = {
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  style: fonts + (await bundle("style/page.css")),
  module: gzipSync(readFileSync(`${OUT}/module_bg.wasm`), { level: 9 }).toString("base64"),
};
const page = readFileSync("page.html", "utf8").replace(
  /\{\{(\w+)\}\}/g,
  (_, name: string) => pieces[name] ?? "",
);
const size = Buffer.byteLength(page);
writeFileSync(`${OUT}/hopau.html`, page);
console.log(`target/web/hopau.html: ${(size / 1e6).toFixed(2)} MB`);
