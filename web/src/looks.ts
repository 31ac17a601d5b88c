// Light or dark, the size of the text, and the room that a phone's keyboard leaves.

import { keep, recall } from "./storage";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function chosen(setting: "theme" | "size"): string {
  return document.querySelector<HTMLInputElement>(`[name=${setting}]:checked`)?.value ?? "";
}

function apply(): void {
  const { dataset } = document.documentElement;
  dataset.theme = chosen("theme") || (prefersDark.matches ? "dark" : "light");
  dataset.size = chosen("size");
}

/** Safari lays its keyboard over the page and pushes that up, where others make the page shorter. */
export function followKeyboard(): void {
  const viewport = visualViewport;
  viewport?.addEventListener("resize", () => {
    const isCovered = viewport.scale === 1 && viewport.height < innerHeight - 1;
    document.body.style.height = isCovered ? `${viewport.height}px` : "";
    document.body.classList.toggle("covered", isCovered);
    if (isCovered) scrollTo(0, 0);
  });
}

export function followSettings(): void {
  for (const setting of ["theme", "size"] as const) {
    for (const option of document.querySelectorAll<HTMLInputElement>(`[name=${setting}]`)) {
      option.checked = option.value === (recall("localStorage", setting) ?? "");
      option.addEventListener("change", () => {
        keep("localStorage", setting, option.value);
        apply();
      });
    }
  }
  prefersDark.addEventListener("change", apply);
  apply();
}
