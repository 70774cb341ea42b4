// Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes and shapes repeat them.
export const BLUE = "#0072b2";
export const VERMILION = "#d55e00";
export const GREEN = "#009e73";
export const ORANGE = "#e69f00";
export const PURPLE = "#cc79a7";
export const SKY = "#56b4e9";
export const INK = "#1c2430";
export const GREY = "#6b7480";

export const PENS = {
  controlled: { label: "With control", colour: BLUE },
  uncontrolled: { label: "Without control", colour: VERMILION },
  target: { label: "The plant at the target", colour: INK, dash: [4, 4] },
};
