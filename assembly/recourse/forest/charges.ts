// The trees' side of the bound: what each tree charges to its moves, and the gain that this leaves uncharged.
//
// Whatever the charges, a tree's gain is at most the charges of the moves made, plus the most by which any of its
// prospects exceeds its own. So charges can be guessed and tuned freely, as long as none is negative.
import { larger } from "../../core/float";
import { Box } from "./box";
import { Knapsack } from "./knapsack";
import { NONE, Prospects } from "./prospects";

/** A move that is free counts as this share of the slack when a gain is shared out. */
const LEAST_WEIGHT: f64 = 1e-3;

/** First charges: the part of each prospect's gain not yet charged goes to its moves, in proportion to their cost. */
export function chargeGains(list: Prospects, box: Box): void {
  const prospects = list.prospects;
  const accounts = list.accounts;
  const least = box.slack * LEAST_WEIGHT;
  for (let a = NONE + 1; a < list.accountCount; a++) accounts[a].charge = 0;
  for (let p = NONE + 1; p < list.prospectCount; p++) {
    let uncharged = prospects[p].gain;
    let cost: f64 = 0;
    for (let q = p; q !== NONE; q = prospects[q].parent) {
      uncharged -= accounts[prospects[q].account].charge;
      cost += box.extras[prospects[q].branch.move] + least;
    }
    if (uncharged <= 0) continue;
    for (let q = p; q !== NONE; q = prospects[q].parent) {
      accounts[prospects[q].account].charge +=
        ((box.extras[prospects[q].branch.move] + least) / cost) * uncharged;
    }
  }
}

/** Moves each charge along its drift, in units of its tree's best gain, and hands them all to the knapsack. */
export function postCharges(list: Prospects, knapsack: Knapsack, step: f64): void {
  const accounts = list.accounts;
  const charges = knapsack.charges;
  for (let i = 0; i < list.lossCount; i++) charges[list.losses[i].move] += list.losses[i].gain;
  let a = NONE + 1;
  for (let s = 0; s < list.stakeCount; s++) {
    const stride = step * list.stakes[s].mostGain;
    for (const end = list.stakes[s].endAccount; a < end; a++) {
      const account = accounts[a];
      const charge = larger(0, account.charge + stride * account.drift);
      account.charge = charge;
      account.total = accounts[account.previous].total + charge;
      charges[account.move] += charge;
    }
  }
}

/** The sum over trees of the most that a prospect gains beyond its charges. Marks the moves of each such prospect. */
export function unchargedGain(list: Prospects): f64 {
  const prospects = list.prospects;
  const accounts = list.accounts;
  let total: f64 = 0;
  let p = NONE + 1;
  for (let s = 0; s < list.stakeCount; s++) {
    let most: f64 = 0;
    let best = NONE;
    for (const end = list.stakes[s].endProspect; p < end; p++) {
      const prospect = prospects[p];
      const own = accounts[prospect.account].total - accounts[prospect.earlier].total;
      const owed = prospects[prospect.parent].owed + own;
      prospect.owed = owed;
      best = select(p, best, prospect.gain - owed > most);
      most = larger(prospect.gain - owed, most);
    }
    total += most;
    for (; best !== NONE; best = prospects[best].parent) accounts[prospects[best].account].wanted = 1;
  }
  return total;
}

/**
 * Sets each drift against the bound's subgradient: up for a move that the tree wants, and down by the share of the
 * time that the knapsack buys it. Gives the drifts' squared length.
 */
export function steerCharges(list: Prospects, knapsack: Knapsack): f64 {
  const accounts = list.accounts;
  let length: f64 = 0;
  for (let s = list.stakeCount - 1; s >= 0; s--) {
    const first = s > 0 ? list.stakes[s - 1].endAccount : NONE + 1;
    let squares: f64 = 0;
    for (let a = list.stakes[s].endAccount - 1; a >= first; a--) {
      const account = accounts[a];
      const drift = f64(account.wanted) - knapsack.shareOf(account.move);
      accounts[account.previous].wanted |= account.wanted;
      account.wanted = 0;
      account.drift = drift;
      squares += drift * drift * f64(i32(drift > 0) | i32(account.charge > 0));
    }
    length += squares * list.stakes[s].mostGain;
  }
  return length;
}
