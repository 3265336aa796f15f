/** Works that the methods paragraph may cite: how each is named in the text, and its entry in the list. */
export const REFERENCES = {
  speed: [
    "Blackwell et al. 1999",
    "Blackwell SB, Haverl CA, Le Boeuf BJ, Costa DP (1999) A method for calibrating swim-speed recorders. Marine Mammal Science 15: 894–905.",
  ],
  tagtools: [
    "the tagtools package",
    "tagtools: Work with Data from High-Resolution Biologging Tags. R package, https://CRAN.R-project.org/package=tagtools",
  ],
  unimodal: [
    "Köllmann et al. 2014",
    "Köllmann C, Bornkamp B, Ickstadt K (2014) Unimodal regression using Bernstein–Schoenberg splines and penalties. Biometrics 70: 783–793.",
  ],
  diveMove: ["Luque 2007", "Luque SP (2007) Diving behaviour analysis in R. R News 7(3): 8–14."],
  filter: [
    "Luque & Fried 2011",
    "Luque SP, Fried R (2011) Recursive filtering for zero offset correction of diving depth time series with GNU R package diveMove. PLoS ONE 6: e15850.",
  ],
  divebomb: ["the divebomb package", "divebomb. Python package, https://github.com/ocean-tracking-network/divebomb"],
} as const;

/** Gives a work's name for the text, and notes that it was cited. */
export type Cite = (work: keyof typeof REFERENCES) => string;
