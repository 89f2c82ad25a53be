// Files that people take for a readable model. Each is named for what it is, and is never run or guessed at.
import { type ElsewiseError, list } from "../../core/errors.ts";
import { SAVE_CATBOOST } from "./catboost/file.ts";
import { SAVE_LIGHTGBM } from "./lightgbm/file.ts";
import { SAVE_ONNX } from "./onnx/errors.ts";
import { invalid, unsupported } from "./refusals.ts";
import { SAVE_XGBOOST } from "./xgboost/file.ts";

/** By the name of the Python package, which a pickle of its model has near the start. */
const SAVES = [
  { module: "xgboost", library: "XGBoost", line: SAVE_XGBOOST },
  { module: "lightgbm", library: "LightGBM", line: SAVE_LIGHTGBM },
  { module: "catboost", library: "CatBoost", line: SAVE_CATBOOST },
  { module: "sklearn", library: "scikit-learn", line: SAVE_ONNX },
];
const ANY_SAVE = SAVES.map(({ library, line }) => `${line} for ${library}`).join("; ");

/** What a file starts with, its bytes taken as characters, and the error for it. The first match wins. */
const SIGNATURES: [matches: (head: string) => boolean, error: (head: string) => ElsewiseError][] = [
  [
    startsWith("ELSEWISE"),
    () =>
      invalid(
        "The model file is a bundle that is already packed. Load it as it is, or pack the model's own file.",
      ),
  ],
  [
    // In a string, the first byte has been replaced as invalid UTF-8.
    (head) => (/^[\x80\ufffd]/.test(head) && head[1] <= "\x05") || /^c(copy_?reg\n|xgboost\.)/.test(head),
    pickled,
  ],
  [
    (head) => /^\p{Cc}[\x8b\ufffd]\cH|^PK\cC\cD/u.test(head),
    () =>
      invalid(
        "The model file is an archive that was read as text, or lies too deep in others. Give its bytes, or unpack it.",
      ),
  ],
  [
    startsWith("BZh", "\xfd7zXZ", "x\x01", "x^", "x\x9c", "x\xda", "\x04\x22\x4d\x18"),
    () =>
      unsupported(
        `The model file is compressed, but not with gzip or zip. Unpack it, or if joblib wrote it, load it in Python and run ${ANY_SAVE}.`,
      ),
  ],
  [
    (head) => head.startsWith("binf") || (head.includes("\0\0\0\0") && /gbtree|dart|gblinear/.test(head)),
    () =>
      unsupported(`The model file is in XGBoost's old binary format. Save it as JSON, with ${SAVE_XGBOOST}.`),
  ],
  [
    (head) =>
      /^booster\[0\]|^0:(\[|leaf=)|^bias:|^\[\s*(\{\s*"(nodeid|bias)"|"\s*\{\s*\\"nodeid|"0:)/.test(head),
    () =>
      unsupported(
        `The model file comes from XGBoost's dump_model, which leaves out the objective and the intercept. Save it with ${SAVE_XGBOOST}.`,
      ),
  ],
  [startsWith("\x89HDF"), () => foreign("HDF5, as Keras saves it")],
  [(head) => head.includes("<PMML"), () => foreign("PMML")],
  [
    startsWith("version https://git-lfs"),
    () => invalid("The model file is a Git LFS pointer. Fetch the file itself with git lfs pull."),
  ],
];

/** The error for a file whose first bytes show that it cannot be read, if they do. */
export function refuseSignature(head: string): ElsewiseError | undefined {
  return SIGNATURES.find(([matches]) => matches(head))?.[1](head);
}

/** The error for a file that is neither JSON nor anything with a signature. */
export function refuseText(text: string): ElsewiseError {
  const head = text.trimStart().slice(0, 4096);
  if (head === "") return invalid("The model file is empty. Save the model again.");
  if (/^[^\n]{1,255}\.(json|ubj|model|bin|pkl|joblib|txt|onnx|cbm)$/i.test(head)) {
    return invalid("The model looks like a file's name. Give the file's text or bytes.");
  }
  if (!head.includes("\0") && /^[^\n,;\t]*[,;\t][^\n]*\n/.test(head)) {
    return invalid(
      "The model file looks like a table. Give a table as the data, and a saved model as the model.",
    );
  }
  return invalid(`The model file is in no known format. Save it in Python with ${ANY_SAVE}.`);
}

/** Whether a document with a `learner` comes from `save_config`, and so has the settings but no trees. */
export function isXgboostConfig({ learner }: { learner: unknown }): boolean {
  return "learner_train_param" in Object(learner);
}

/** The error for JSON that no reader knows. */
export function refuseDocument(document: object): ElsewiseError {
  if ("learner" in document) {
    return invalid(`The model file holds only XGBoost's settings. Save the model with ${SAVE_XGBOOST}.`);
  }
  return invalid(`The model file is JSON, but holds no model. Save one in Python with ${ANY_SAVE}.`);
}

/** The error for an archive in which no file is a model, as in one from skops or Keras. */
export function refuseArchive(names: readonly string[]): ElsewiseError {
  const found = names.length > 0 ? `holds no model that can be read, only ${list(names)}` : "is empty";
  return invalid(`The archive ${found}. Save the model in Python with ${ANY_SAVE}.`);
}

function pickled(head: string): ElsewiseError {
  const line = SAVES.find(({ module }) => head.includes(module))?.line ?? ANY_SAVE;
  return unsupported(
    `The model file is a pickle or joblib file, which is never opened because it can run code. In Python, run model = joblib.load("model.pkl") and then ${line}.`,
  );
}

function foreign(format: string): ElsewiseError {
  return unsupported(
    `The model file is ${format}, which cannot be read. Save it in Python with ${ANY_SAVE}.`,
  );
}

function startsWith(...prefixes: string[]): (head: string) => boolean {
  return (head) => prefixes.some((prefix) => head.startsWith(prefix));
}
