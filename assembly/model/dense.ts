// A dense layer's sums in doubles: `biases + Σ amount × row`, over a list of inputs.
//
// Each sum adds its terms in the list's order, and rounds each product. Answers depend on that to the last bit.
import { Vec, vec } from "../core/memory";

/** The inputs that take part, each as its row of weights and its amount. After a ReLU, about half do. */
@unmanaged
export class DenseInputs {
  count: i32 = 0;
  readonly rows: Vec<i32>;
  readonly amounts: Vec<f64>;

  constructor(capacity: i32) {
    this.rows = vec<i32>(capacity);
    this.amounts = vec<f64>(capacity);
  }

  /** Lists the values that are not 0. Which they are is hard to predict, so it does not branch on that. */
  gather(values: Vec<f64>, length: i32): void {
    const rows = this.rows;
    const amounts = this.amounts;
    let count = 0;
    for (let i = 0; i < length; i++) {
      const value = values[i];
      rows[count] = i;
      amounts[count] = value;
      count += i32(value !== 0);
    }
    this.count = count;
  }

  /** `weights` has rows of `width`. Eight sums at a time stay in registers while the inputs go by. */
  writeSums(sums: Vec<f64>, weights: Vec<f64>, biases: Vec<f64>, width: i32): void {
    const rows = this.rows;
    const amounts = this.amounts;
    const count = this.count;
    let at = 0;
    for (; at + 8 <= width; at += 8) {
      const biasesPtr = biases.from(at).ptr;
      let a = v128.load(biasesPtr);
      let b = v128.load(biasesPtr, 16);
      let c = v128.load(biasesPtr, 32);
      let d = v128.load(biasesPtr, 48);
      for (let i = 0; i < count; i++) {
        const rowPtr = weights.from(rows[i] * width + at).ptr;
        const amount = v128.load64_splat(amounts.from(i).ptr);
        a = f64x2.add(a, f64x2.mul(amount, v128.load(rowPtr)));
        b = f64x2.add(b, f64x2.mul(amount, v128.load(rowPtr, 16)));
        c = f64x2.add(c, f64x2.mul(amount, v128.load(rowPtr, 32)));
        d = f64x2.add(d, f64x2.mul(amount, v128.load(rowPtr, 48)));
      }
      const sumsPtr = sums.from(at).ptr;
      v128.store(sumsPtr, a);
      v128.store(sumsPtr, b, 16);
      v128.store(sumsPtr, c, 32);
      v128.store(sumsPtr, d, 48);
    }
    for (; at < width; at++) {
      let sum = biases[at];
      for (let i = 0; i < count; i++) sum += amounts[i] * weights[rows[i] * width + at];
      sums[at] = sum;
    }
  }
}
