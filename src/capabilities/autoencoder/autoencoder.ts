import { NUMBER } from "../../../assembly/autoencoder/abi.ts";
import { ElsewiseError, quote } from "../../core/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { RowCodec } from "../../table/row-codec.ts";
import { toLattice } from "../recourse/lattice.ts";
import type { DecodeAnswer, EncodeAnswer } from "./answer.ts";
import { AutoencoderKernel } from "./kernel.ts";
import type { AutoencoderFit } from "./part.ts";
import { type DecodeRequest, type EncodeRequest, NEIGHBOURS } from "./request.ts";
import { Typicality } from "./typicality.ts";

/** Turns rows into codes and back, by one bundle's forest autoencoder. */
export class Autoencoder {
  readonly fit: AutoencoderFit;
  readonly #codec: RowCodec;
  readonly #kernel: AutoencoderKernel;
  #typicality?: Typicality;

  constructor(fit: AutoencoderFit, kernel: Kernel) {
    const { features } = fit;
    const levels = features.map((feature) =>
      feature.type === "category" ? feature.categories.length : NUMBER,
    );
    this.fit = fit;
    this.#codec = new RowCodec(features);
    this.#kernel = new AutoencoderKernel(kernel, fit, toLattice(features), levels);
  }

  get typicality(): Typicality {
    this.#typicality ??= new Typicality(this.fit, this.#kernel);
    return this.#typicality;
  }

  encode({ rows }: EncodeRequest): EncodeAnswer {
    const { typicality } = this;
    const kernel = this.#kernel;
    const answer: EncodeAnswer = { codes: [], typicality: [] };
    for (const [i, instance] of rows.entries()) {
      const field = `rows.${i}`;
      this.#codec.encode(this.#codec.order(instance, field), kernel.row.view, field);
      kernel.encode();
      answer.codes.push(kernel.code.toArray());
      answer.typicality.push(typicality.of(kernel.row.view));
    }
    return answer;
  }

  decode(request: DecodeRequest): DecodeAnswer {
    const decodeLatest = this.#decoder(request);
    const [kernel, codec] = [this.#kernel, this.#codec];
    const rows = request.codes.map((code, i) => {
      this.#checkLength(code, `codes.${i}`);
      kernel.code.view.set(code);
      decodeLatest();
      return codec.name(kernel.row.toArray().map((entry, f) => codec.decodeValue(f, entry)));
    });
    return { rows };
  }

  #decoder({ decoder = "neighbours", neighbours }: DecodeRequest): () => void {
    const kernel = this.#kernel;
    if (decoder === "neighbours") return () => kernel.decodeByNeighbours(neighbours ?? NEIGHBOURS);
    if (neighbours !== undefined) {
      const message = `The decoder ${quote(decoder)} blends no neighbours. Leave out one or the other.`;
      throw new ElsewiseError("invalid-request", "neighbours", message);
    }
    return decoder === "lasso" ? () => kernel.decodeByLasso() : () => kernel.decodeByRelabelling();
  }

  #checkLength({ length }: readonly number[], field: string): void {
    const { dimensions } = this.fit;
    if (length === dimensions) return;
    const message = `${field} has a length of ${length}, but this autoencoder's codes have ${dimensions}. Give codes from its encode.`;
    throw new ElsewiseError("invalid-request", field, message);
  }
}
