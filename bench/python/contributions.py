"""XGBoost's own SHAP values for a case's rows, and their time: python contributions.py CASE_FOLDER"""

import json
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import xgboost as xgb

RUNS = 3


def least_ms(booster, inputs):
    """Making the matrix is not timed. Each run has a new one, so that nothing is cached."""
    times = []
    for _ in range(RUNS):
        matrix = xgb.DMatrix(inputs, nthread=1)
        start = time.perf_counter()
        values = booster.predict(matrix, pred_contribs=True, validate_features=False)
        times.append(1000 * (time.perf_counter() - start))
    return min(times), values


def main(folder):
    booster = xgb.Booster({"nthread": 1}, model_file=folder / "model.json")
    rows = pd.DataFrame(json.loads((folder / "rows.json").read_text()))
    inputs = pd.get_dummies(rows).reindex(columns=booster.feature_names, fill_value=0).to_numpy(np.float32)
    batch_ms, values = least_ms(booster, inputs)
    return {
        "inputs": inputs.tolist(),
        "values": values.tolist(),
        "rowMs": float(np.median([least_ms(booster, row[None])[0] for row in inputs])),
        "batchMs": batch_ms / len(inputs),
    }


if __name__ == "__main__":
    json.dump(main(Path(sys.argv[1])), sys.stdout)
