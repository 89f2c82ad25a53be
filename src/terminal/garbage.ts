import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";

const MOST_BYTES = 16 * 2 ** 20;
const ROWS_BETWEEN_LOOKS = 64;

let isCapped = false;

/**
 * Call it for each row of a long table. Where memory is plentiful, V8 lets young objects take 128 MB before it sweeps
 * them, and old ones four times what is alive. A running process cannot lower the first limit, but can stop on the way to it.
 */
export function limitGarbage(row: number): void {
  if (isCapped || row % ROWS_BETWEEN_LOOKS !== 0) return;
  isCapped = getHeapSpaceStatistics().some(
    ({ space_name, space_size }) => space_name === "new_space" && space_size >= MOST_BYTES,
  );
  if (isCapped) setFlagsFromString("--semi-space-growth-factor=1 --heap-growing-percent=50");
}
