// Convolution and pooling: a window that moves over images of [height, width, channels].
import { Vec } from "../core/memory";
import { BLOCK_ROWS, Reduction } from "./abi";
import { copyRow, fillRow } from "./lanes";
import { multiply } from "./product";
import { reduceGrid } from "./reduce";

/** How the window moves along one axis of an image. */
@unmanaged
class Axis {
  length!: i32;
  /** The places that the window takes, which is the result's length. */
  places!: i32;
  taps!: i32;
  stride!: i32;
  dilation!: i32;
  padding!: i32;

  /** Where a tap falls in the image. In the padding this is out of range. */
  @inline
  position(place: i32, tap: i32): i32 {
    return place * this.stride - this.padding + tap * this.dilation;
  }

  @inline
  holds(position: i32): bool {
    return u32(position) < u32(this.length);
  }

  @inline
  clamp(position: i32): i32 {
    return min(max(position, 0), this.length);
  }
}

const down = changetype<Axis>(memory.data(offsetof<Axis>()));
const across = changetype<Axis>(memory.data(offsetof<Axis>()));

/** Describes axis 0, down, or axis 1, across, for the calls that follow. */
export function setWindow(
  index: i32,
  length: i32,
  places: i32,
  taps: i32,
  stride: i32,
  dilation: i32,
  padding: i32,
): void {
  const axis = index === 0 ? down : across;
  axis.length = length;
  axis.places = places;
  axis.taps = taps;
  axis.stride = stride;
  axis.dilation = dilation;
  axis.padding = padding;
}

/**
 * Convolves one group: `inputs` of the images' `channels` give `outputs` of the result's `outChannels`.
 * What the window covers is copied into a row of `patches`, a block of rows at a time, and multiplied by the filter.
 */
export function convolve(
  batch: i32,
  out: Vec<f32>,
  outputs: i32,
  outChannels: i32,
  images: Vec<f32>,
  inputs: i32,
  channels: i32,
  filter: Vec<f32>,
  bias: Vec<f32> | null,
  patches: Vec<f32>,
  tile: Vec<f32>,
): void {
  const depth = down.taps * across.taps * inputs;
  let remaining = batch * down.places * across.places;
  let rows = 0;
  for (let item = 0; item < batch; item++) {
    const image = images.from(item * down.length * across.length * channels);
    for (let y = 0; y < down.places; y++) {
      for (let x = 0; x < across.places; x++) {
        copyPatch(patches.from(rows * depth), image, y, x, inputs, channels);
        if (++rows < min(BLOCK_ROWS, remaining)) continue;
        multiply(rows, depth, outputs, out, outChannels, patches, depth, filter, bias, tile);
        out = out.from(rows * outChannels);
        remaining -= rows;
        rows = 0;
      }
    }
  }
}

function copyPatch(patch: Vec<f32>, image: Vec<f32>, y: i32, x: i32, inputs: i32, channels: i32): void {
  // Away from the sides, a plain window's taps in one row of the image are one run of floats.
  const inside = across.holds(across.position(x, 0)) && across.holds(across.position(x, across.taps - 1));
  const tapsInRun = inside && across.dilation === 1 && inputs === channels ? across.taps : 1;
  const run = tapsInRun * inputs;
  for (let i = 0; i < down.taps; i++) {
    const row = down.position(y, i);
    for (let j = 0; j < across.taps; j += tapsInRun) {
      const column = across.position(x, j);
      if (down.holds(row) && across.holds(column))
        copyRow(patch, image.from((row * across.length + column) * channels), run);
      else fillRow(patch, run, 0);
      patch = patch.from(run);
    }
  }
}

export function pool(fn: Reduction, batch: i32, out: Vec<f32>, images: Vec<f32>, channels: i32): void {
  const stride = across.length * channels;
  for (let item = 0; item < batch; item++) {
    for (let y = 0; y < down.places; y++) {
      const top = down.clamp(down.position(y, 0));
      const rows = down.clamp(down.position(y, down.taps)) - top;
      for (let x = 0; x < across.places; x++) {
        const left = across.clamp(across.position(x, 0));
        const columns = across.clamp(across.position(x, across.taps)) - left;
        reduceGrid(fn, out, images.from(top * stride + left * channels), channels, rows, stride, columns);
        out = out.from(channels);
      }
    }
    images = images.from(down.length * stride);
  }
}
