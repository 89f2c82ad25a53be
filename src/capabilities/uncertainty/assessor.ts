// Says how sure a regression is, from how its plausible refits differ at an instance.
import { ElsewiseError } from "../../core/errors.ts";
import { normalQuantile } from "../../core/normal.ts";
import type { RowCodec } from "../../table/row-codec.ts";
import { classIndex } from "../recourse/target.ts";
import type { Assessment, Interval, UncertaintyAnswer } from "./answer.ts";
import { meanSquare, SupT, selectQuantile } from "./draws.ts";
import { type Point, pointsOf } from "./points.ts";
import { classQuestion, meanQuestion, type Question, thresholdQuestion } from "./questions.ts";
import type { Refits } from "./refits.ts";
import { DEFAULT_LEVEL, type UncertaintyRequest } from "./request.ts";

/** About the nanoseconds that it takes to read an answer from one score of every refit. */
const READING_STEPS = 60_000;

interface Asked {
  question: Question;
  /** What the answer is about. Neither field is there for a mean. */
  subject: Pick<UncertaintyAnswer, "class" | "atMost">;
}

interface Enquiry extends Asked {
  level: number;
  /** The standard errors on each side of a normal interval of that level. */
  reach: number;
}

interface Assessed {
  assessment: Assessment;
  centre: number;
  error: number;
}

export class Assessor {
  readonly #refits: Refits;
  readonly #codec: RowCodec;

  constructor(refits: Refits, codec: RowCodec) {
    this.#refits = refits;
    this.#codec = codec;
  }

  steps(request: UncertaintyRequest): number {
    const { steps, predictor } = this.#refits;
    return (
      (steps + READING_STEPS * (predictor.classes?.length ?? 1)) * (1 + pointsOf(request, this.#codec).length)
    );
  }

  uncertainty(request: UncertaintyRequest): UncertaintyAnswer {
    const row = new Float64Array(this.#codec.features.length);
    this.#codec.encode(this.#codec.order(request.instance, "instance"), row, "instance");
    const points = pointsOf(request, this.#codec);
    const level = request.level ?? DEFAULT_LEVEL;
    const enquiry = { ...this.#ask(request, row), level, reach: normalQuantile((1 + level) / 2) };
    const answer = { ...enquiry.subject, level, ...this.#assess(row, enquiry, "instance").assessment };
    return points.length > 0 ? { ...answer, band: this.#band(row, points, enquiry) } : answer;
  }

  #ask({ class: wanted, atMost }: UncertaintyRequest, row: Float64Array): Asked {
    const { posterior, predictor } = this.#refits;
    const { classes } = predictor;
    if (!classes) {
      if (wanted !== undefined) throw stray("class", "a value", "atMost");
      if (atMost === undefined) return { question: meanQuestion(posterior), subject: {} };
      return { question: thresholdQuestion(posterior, atMost), subject: { atMost } };
    }
    if (atMost !== undefined) throw stray("atMost", "a class", "class");
    predictor.row.set(row);
    const index = classIndex(String(wanted ?? predictor.predict().class), classes, "class");
    return { question: classQuestion(posterior, index), subject: { class: classes[index] } };
  }

  #assess(row: Float64Array, enquiry: Enquiry, field: string, band?: SupT): Assessed {
    const { question, level, reach, subject } = enquiry;
    const { centre, margins, epistemic, aleatoric } = question.read(this.#refits.score(row));
    const error = Math.sqrt(meanSquare(margins, centre));
    if (!Number.isFinite(error + epistemic + aleatoric)) {
      const message = "The numbers are too large for the model, whose spread overflows. Check their units.";
      throw new ElsewiseError("invalid-request", field, message);
    }
    band?.add(margins, centre, error);

    const isNormal = this.#refits.posterior.method === "predictive-clt";
    const ends = isNormal ? around(centre, reach * error) : middle(margins, level);
    const isMean = subject.class === undefined && subject.atMost === undefined;
    const { unseen } = this.#refits;
    const assessment: Assessment = {
      estimate: question.fromMargin(centre),
      interval: [question.fromMargin(ends[0]), question.fromMargin(ends[1])],
      epistemic,
      aleatoric,
      ...(isMean && { predictionInterval: around(centre, reach * Math.sqrt(epistemic + aleatoric)) }),
      ...(unseen.length > 0 && { unseen }),
    };
    return { assessment, centre, error };
  }

  #band(base: Float64Array, points: readonly Point[], enquiry: Enquiry): UncertaintyAnswer["band"] {
    const band = new SupT(this.#refits.posterior.refits);
    const assessed = points.map(({ at, field }) => {
      const row = base.slice();
      for (const [name, value] of Object.entries(at)) {
        const f = this.#codec.indexOf(name, `${field}.${name}`);
        row[f] = this.#codec.encodeValue(f, value, field);
      }
      return this.#assess(row, enquiry, field, band);
    });
    const reach = band.reach(enquiry.level);
    return assessed.map(({ assessment, centre, error }, i) => {
      const [low, high] = around(centre, reach * error).map(enquiry.question.fromMargin);
      // With few points, or skewed refits, it could otherwise fall inside the point's own interval.
      const { interval } = assessment;
      const simultaneous: Interval = [Math.min(low, interval[0]), Math.max(high, interval[1])];
      return { at: points[i].at, ...assessment, simultaneous };
    });
  }
}

function around(centre: number, radius: number): Interval {
  return [centre - radius, centre + radius];
}

function middle(draws: Float64Array, level: number): Interval {
  return [selectQuantile(draws, (1 - level) / 2), selectQuantile(draws, (1 + level) / 2)];
}

function stray(field: string, output: string, instead: string): ElsewiseError {
  const message = `The model gives ${output}, so ${field} does not apply. Leave it out, or give ${instead}.`;
  return new ElsewiseError("invalid-request", field, message);
}
