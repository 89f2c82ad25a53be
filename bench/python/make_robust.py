"""Trains a model, and trains it again on resampled rows: python make_robust.py TABLE MODEL FOLDER

The folder gets model.onnx, data.csv, features.json, the refused instances in rows.json, and refits.pickle.
"""

import json
import pickle
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import tables
from dense_onnx import to_onnx
from make_case import ROWS, describe, example

REFITS = 50
MODELS = {
    "logistic": lambda seed: LogisticRegression(max_iter=1000),
    "mlp": lambda seed: MLPClassifier((32, 16), alpha=1, max_iter=100, random_state=seed),
}


def credit():
    _, data, features, constraints, table = example()
    return table, data["label"], features, constraints


def numeric(table, label, constraints):
    return table, label.astype(int), [describe(table[name], True) for name in table], constraints


TABLES = {
    "credit": credit,
    "diabetes": lambda: numeric(
        *tables.diabetes(), {"sex": {"fixed": True}, "age": {"direction": "increase"}}
    ),
    "applicants": lambda: numeric(*tables.applicants(5000, 12), {"years1": {"fixed": True}}),
}


def main(table_name, model_name, folder):
    warnings.simplefilter("ignore", ConvergenceWarning)
    table, label, features, constraints = TABLES[table_name]()
    inputs = pd.get_dummies(table).astype(float)

    def train(rows, seed):
        return make_pipeline(StandardScaler(), MODELS[model_name](seed)).fit(
            inputs.iloc[rows], label.iloc[rows]
        )

    model = train(np.arange(len(table)), 0)
    scaler, last = model
    layers = (last.coefs_, last.intercepts_) if model_name == "mlp" else ([last.coef_.T], [last.intercept_])
    (folder / "model.onnx").write_bytes(to_onnx(list(inputs), scaler, *layers))
    table.assign(label=label).to_csv(folder / "data.csv", index=False)
    declared = {"features": features, "classes": ["0", "1"], "constraints": constraints}
    (folder / "features.json").write_text(json.dumps(declared))
    refused = table[model.predict(inputs) == 0].head(ROWS)
    (folder / "rows.json").write_text(json.dumps(refused.to_dict("records")))

    random = np.random.default_rng(0)
    refits = [train(random.integers(len(table), size=len(table)), seed) for seed in range(1, REFITS + 1)]
    (folder / "refits.pickle").write_bytes(pickle.dumps([model, *refits]))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
