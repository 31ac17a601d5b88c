// Light or dark, and the size of the text.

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
