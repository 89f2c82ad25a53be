// The numbers of the forest autoencoder that both languages share.

/** What a number's entry is, as the density counts them. A category's kinds are its levels, then unlisted, then missing. */
export enum Kind {
  Amount = 0,
  Missing = 1,
  Special = 2,
  Count = 3,
}

/** What a feature has in place of its count of levels when it is a number. */
export const NUMBER = -1;

/** The most rows that one code is decoded from. The lasso takes this many (Vu et al. 2025, appendix B.2). */
export const MAX_NEIGHBOURS = 100;

/** How many times the lasso's descent passes over its leaves. */
export const LASSO_SWEEPS = 24;
